/** A sketch of the flow in a phase plane. Here u is a point of the window, taken as the unit square. */
import { linspace } from '../../linalg/vector';
import type { CoordinateBox } from '../../numerics/multivariate/box';
import type { PolynomialEvaluator } from '../../numerics/multivariate/evaluate';
import type { PlaneCurves } from '../../numerics/multivariate/zero-curves';
import { realPoint } from './roots/point';

const STARTS_PER_SIDE = 4;
/** In arc length: fine enough for a smooth curve on a screen. */
const STEP = 0.006;
/** Enough for about one turn around the window. */
const MAX_STEPS = 400;

const isInWindow = (u: number[]): boolean => u.every((share) => share >= 0 && share <= 1);

function advance(u: number[], direction: number[], length: number): number[] {
  return u.map((share, j) => share + length * direction[j]);
}

/**
 * Paths from a grid of starts, by the midpoint rule. One ends at the window's edge, or where it
 * comes to rest.
 */
export function sketchTrajectories(rates: PolynomialEvaluator, window: CoordinateBox): PlaneCurves {
  const widths = window.map(([low, high]) => high - low);
  const stateAt = (u: number[]): number[] => u.map((share, j) => window[j][0] + share * widths[j]);

  function directionAt(u: number[]): number[] {
    const { re } = rates.values(realPoint(stateAt(u)));
    const across = re[0] / widths[0];
    const up = re[1] / widths[1];
    const speed = Math.hypot(across, up);
    return [across / speed, up / speed];
  }

  function pathFrom(start: number[]): number[][] {
    const states: number[][] = [];
    let u = start;
    while (states.length < MAX_STEPS && isInWindow(u)) {
      states.push(stateAt(u));
      const first = directionAt(u);
      const midway = directionAt(advance(u, first, STEP / 2));
      const keepsOn = first[0] * midway[0] + first[1] * midway[1] > 0;
      if (!keepsOn) break;
      u = advance(u, midway, STEP);
    }
    return states;
  }

  const shares = [...linspace(0.1, 0.9, STARTS_PER_SIDE)];
  const starts = shares.flatMap((across) => shares.map((up) => [across, up]));
  const points = starts.flatMap((start) => [...pathFrom(start), [NaN, NaN]]);
  return { x: points.map(([x]) => x), y: points.map(([, y]) => y) };
}
