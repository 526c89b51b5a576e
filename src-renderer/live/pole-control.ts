/** Dragging the poles of a list in the complex plane. */
import { formatComplex } from '../../src-core/base/format';
import type { PoleHandles } from '../../src-core/figures/handles';
import { listOf } from '../../src-core/figures/matrix-view';
import type { Plot } from '../../src-core/figures/view';
import type { Complex } from '../../src-core/linalg/types';
import type { FigureControl, Handle } from '../figures/figure-control';
import { distance, groupPairs, withConjugate } from '../forms/poles';
import { FOCUS_REACH, rounded, type LiveForm } from './live-form';

/** A pole of the plot is one of a list if they differ by this share, which allows for rounding in the form. */
const SAME_POLE = 1e-3;

/** The surroundings of the poles that move, if those would be lost in a map of all. */
function neighbourhood(
  form: LiveForm,
  { sets, replaced }: PoleHandles,
  { guides, panels }: Plot,
): FigureControl['focus'] {
  const poles = [form.stored?.options, form.options].flatMap((given) => [
    ...listOf(given?.[sets]),
    ...listOf(given?.[replaced]),
  ]);
  const reach = Math.max(...poles.map(({ re, im }) => Math.hypot(re, im)));
  const isCrowded = panels[0].series.some(({ x, y }) =>
    x.some((re, k) => Math.hypot(re, y[k]) > 2 * FOCUS_REACH * reach),
  );
  if (guides !== 'damping' || !(reach > 0) || !isCrowded) return undefined;
  const across = Math.max(0.1 * reach, ...poles.map(({ re }) => Math.abs(re)));
  const right = Math.max(0.3 * across, ...poles.map(({ re }) => 1.3 * re));
  return { x: [-FOCUS_REACH * across, right], y: [-FOCUS_REACH * reach, FOCUS_REACH * reach] };
}

export function poleControl(form: LiveForm, declared: PoleHandles, map: Plot): FigureControl {
  const { sets, replaced } = declared;
  const groupsNow = (): Complex[][] => groupPairs(listOf(form.options![sets]));
  const handleOf = (pole: Complex, group: number): Handle => ({
    label: `Wanted pole ${formatComplex(pole)}`,
    x: pole.re,
    y: pole.im,
    // A real pole slides along the axis. A pair stays a pair, just off it.
    move({ x, y }, nearZero) {
      const im = pole.im === 0 ? 0 : rounded(Math.max(Math.abs(y), nearZero / 4));
      const groups = groupsNow().with(group, withConjugate({ re: rounded(x), im }));
      form.change({ [sets]: groups.flat() }, true);
    },
  });
  const handles = groupsNow().flatMap((poles, group) => poles.map((pole) => handleOf(pole, group)));
  const moved = listOf(form.options![replaced]);
  return {
    hint: moved.length > 0 ? declared.hintWhileReplacing : declared.hint,
    handles,
    focus: neighbourhood(form, declared, map),
    grab({ series, x: re, y: im }) {
      const wanted = groupsNow().flat();
      const isNear = (other: Complex): boolean => distance(other, { re, im }) <= SAME_POLE * Math.hypot(re, im);
      const isKept = declared.series.includes(series) && ![...moved, ...wanted].some(isNear);
      if (!isKept || moved.length === 0) return undefined;
      const pair = withConjugate({ re, im });
      form.change({ [replaced]: [...moved, ...pair], [sets]: [...wanted, ...pair] }, true);
      return handles.length;
    },
  };
}
