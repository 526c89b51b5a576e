/** Where the plot is the control: carries out the handles that an analysis declares for its figures. */
import type { BarHandle, CurveHandle, Handles, PointHandle } from '../../src-core/figures/handles';
import type { Figure } from '../../src-core/figures/view';
import type { FigureControl, Handle } from '../figures/figure-control';
import { FOCUS_REACH, plotOf, rounded, type LiveForm } from './live-form';
import { poleControl } from './pole-control';

/** More bars than this are too thin to aim at. */
const CLICKABLE_BARS = 50;
/** A focus on more than this share of the bars would gain too little. */
const MAX_FOCUSED_SHARE = 0.7;

function barControl(form: LiveForm, { sets, clears, hint }: BarHandle, figure: Figure): FigureControl {
  const last = Math.max(...plotOf(figure).panels[0].series.map(({ x }) => x[x.length - 1]));
  const shown = Math.max(CLICKABLE_BARS, FOCUS_REACH * Number(form.stored?.options[sets] ?? Infinity));
  const cleared = Object.fromEntries(clears.map((option) => [option, undefined]));
  return {
    hint,
    focus: shown < MAX_FOCUSED_SHARE * last ? { x: [0.3, shown + 0.7] } : undefined,
    sweeps: true,
    pick({ x }) {
      const bar = Math.max(1, Math.round(x));
      if (bar !== form.options![sets]) form.change({ ...cleared, [sets]: bar }, true);
    },
  };
}

function curveControl(form: LiveForm, { sets, hint }: CurveHandle): FigureControl {
  return {
    hint,
    pick(_, point) {
      if (point?.parameter !== undefined) form.change({ [sets]: rounded(point.parameter) }, true);
    },
  };
}

/** It has no ring while one of its options is empty and has no default. */
function pointControl(form: LiveForm, { label, x, y, within, hint }: PointHandle): FigureControl {
  function valueOf(coordinate: string | number): number {
    if (typeof coordinate === 'number') return coordinate;
    const fallback = form.fields.find(({ name }) => name === coordinate)?.default;
    return Number(form.options![coordinate] ?? fallback);
  }
  function setting(coordinate: string | number, value: number, range: readonly number[] = []): object {
    if (typeof coordinate === 'number') return {};
    const [least = -Infinity, greatest = Infinity] = range;
    return { [coordinate]: Math.min(greatest, Math.max(least, rounded(value))) };
  }
  const handle: Handle = {
    label,
    x: valueOf(x),
    y: valueOf(y),
    move: (place) => form.change({ ...setting(x, place.x, within?.x), ...setting(y, place.y, within?.y) }, true),
  };
  return { hint, handles: Number.isFinite(handle.x + handle.y) ? [handle] : [] };
}

function controlOf(form: LiveForm, declared: Handles, figure: Figure): FigureControl {
  switch (declared.gesture) {
    case 'drag-point':
      return pointControl(form, declared);
    case 'drag-poles':
      return poleControl(form, declared, plotOf(figure));
    case 'pick-bar':
      return barControl(form, declared, figure);
    case 'pick-on-curve':
      return curveControl(form, declared);
  }
}

/** The rings of the second follow those of the first. Of other gestures, the first one's holds. */
function joined(first: FigureControl, second: FigureControl): FigureControl {
  const handles = [...(first.handles ?? []), ...(second.handles ?? [])];
  const hint = first.hint.includes(second.hint) ? first.hint : `${first.hint} ${second.hint}`;
  return { ...second, ...first, hint, handles };
}

export function liveControl(form: LiveForm, figure: Figure): FigureControl | undefined {
  const declared = form.handles.filter(({ figures }) => figures.includes(figure.id));
  if (!form.options || declared.length === 0) return undefined;
  return declared.map((handles) => controlOf(form, handles, figure)).reduce(joined);
}
