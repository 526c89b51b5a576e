/** Where the plot is the control: what a click or a drag in a figure does to the options beside it. */
import { formatComplex } from '../../src-core/base/format';
import type { Figure, Plot } from '../../src-core/figures/view';
import type { Complex } from '../../src-core/linalg/types';
import type { FigureControl, Handle } from '../figures/figure-control';
import { distance, groupPairs, withConjugate } from '../forms/poles';
import type { StudyForm } from '../forms/study-form.svelte';
import { listOf } from '../forms/typed-values';
import { movesPoles } from './pole-targets';

/** How far a focused plot reaches beyond the moved poles, or the chosen order. */
const MARGIN = 2;
/** More bars than this are too thin to aim at. */
const CLICKABLE_BARS = 50;

const hasOption = ({ fields }: StudyForm, option: string): boolean => fields.some(({ name }) => name === option);

/** More digits than a pointer can mean would only clutter the form. */
const rounded = (value: number): number => Number(value.toPrecision(4));

function orderControl(form: StudyForm, { panels }: Plot): FigureControl {
  const last = Math.max(...panels[0].series.map(({ x }) => x[x.length - 1]));
  const shown = Math.max(CLICKABLE_BARS, MARGIN * Number(form.stored?.options.order ?? Infinity));
  return {
    focus: shown < 0.7 * last ? { x: [0.3, shown + 0.7] } : undefined,
    hint: 'Click a bar, or drag along the bars, to choose the order.',
    sweeps: true,
    pick({ x }) {
      const order = Math.max(1, Math.round(x));
      if (order !== form.options!.order)
        form.change({ order, maxError: undefined, keep: undefined, modes: undefined }, true);
    },
  };
}

/** The surroundings of the poles that move, if those would be lost in a map of all. */
function neighbourhood(form: StudyForm, { guides, panels }: Plot): FigureControl['focus'] {
  const poles = [form.stored?.options, form.options].flatMap((given) => [
    ...listOf(given?.poles),
    ...listOf(given?.move),
  ]);
  const reach = Math.max(...poles.map(({ re, im }) => Math.hypot(re, im)));
  const isCrowded = panels[0].series.some(({ x, y }) => x.some((re, k) => Math.hypot(re, y[k]) > 2 * MARGIN * reach));
  if (guides !== 'damping' || !(reach > 0) || !isCrowded) return undefined;
  const across = Math.max(0.1 * reach, ...poles.map(({ re }) => Math.abs(re)));
  const right = Math.max(0.3 * across, ...poles.map(({ re }) => 1.3 * re));
  return { x: [-MARGIN * across, right], y: [-MARGIN * reach, MARGIN * reach] };
}

function poleControl(form: StudyForm, map: Plot): FigureControl {
  const groupsNow = (): Complex[][] => groupPairs(listOf(form.options!.poles));
  const handles = groupsNow().flatMap((group, place) =>
    group.map((pole): Handle => ({
      label: `Wanted pole ${formatComplex(pole)}`,
      x: pole.re,
      y: pole.im,
      // A real pole slides along the axis. A pair stays a pair, just off it.
      move({ x, y }, nearZero) {
        const im = pole.im === 0 ? 0 : rounded(Math.max(Math.abs(y), nearZero / 4));
        form.change(
          {
            poles: groupsNow()
              .with(place, withConjugate({ re: rounded(x), im }))
              .flat(),
          },
          true,
        );
      },
    })),
  );
  const moved = listOf(form.options!.move);
  return {
    hint: `Drag a ringed pole${moved.length > 0 ? ', or any other to move it too' : ''}; its conjugate follows.`,
    handles,
    focus: neighbourhood(form, map),
    grab({ series, x: re, y: im }) {
      const near = (other: Complex): boolean => distance(other, { re, im }) <= 1e-3 * Math.hypot(re, im);
      const isKept = /^(Open|Closed) loop$/.test(series) && !moved.some(near) && !groupsNow().flat().some(near);
      if (!isKept || moved.length === 0) return undefined;
      const pair = withConjugate({ re, im });
      form.change({ move: [...moved, ...pair], poles: [...groupsNow().flat(), ...pair] }, true);
      return handles.length;
    },
  };
}

function gainControl(form: StudyForm): FigureControl {
  return {
    hint: 'Click a branch to close the loop at its gain.',
    pick(_, point) {
      if (point?.parameter !== undefined) form.change({ closeAt: rounded(point.parameter) }, true);
    },
  };
}

export function liveControl(form: StudyForm, figure: Figure): FigureControl | undefined {
  const { id } = figure;
  if (!form.options || figure.type !== 'plot') return undefined;
  if (id.endsWith('root-locus') && hasOption(form, 'closeAt')) return gainControl(form);
  if (id.startsWith('hankel') && hasOption(form, 'order')) return orderControl(form, figure);
  if (id.endsWith('pole-map') && movesPoles(form.fields)) return poleControl(form, figure);
}
