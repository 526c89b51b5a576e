/** A sketch of the flow in a phase plane. */
import type { Series } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import { linspace } from '../../../linalg/vector';
import type { Range } from '../../../methods/polynomials/multiresultant/solve';
import type { Evaluator } from '../../../numerics/multivariate/evaluate';

/** Starts along each side, and the length and number of the steps, with the window as the unit square. */
const SKETCH = { starts: 4, step: 0.006, steps: 400 };

/** Paths from a grid of starts, by the midpoint rule in arc length. One ends at the window's edge, or where it comes to rest. */
export function trajectories(rates: Evaluator, window: readonly Range[]): Series {
  const widths = window.map(([low, high]) => high - low);
  const stateAt = (u: number[]): number[] => u.map((share, j) => window[j][0] + share * widths[j]);
  const heading = (u: number[]): number[] => {
    const [a, b] = rates.values(stateAt(u).map((value) => complex.of(value))).re.map((rate, j) => rate / widths[j]);
    return [a, b].map((part) => part / Math.hypot(a, b));
  };
  const advanced = (u: number[], direction: number[], length: number): number[] =>
    u.map((share, j) => share + length * direction[j]);
  const shares = [...linspace(0.1, 0.9, SKETCH.starts)];
  const points: number[][] = [];
  for (let u of shares.flatMap((a) => shares.map((b) => [a, b]))) {
    for (let step = 0; step < SKETCH.steps && u.every((share) => share >= 0 && share <= 1); step++) {
      points.push(stateAt(u));
      const first = heading(u);
      const second = heading(advanced(u, first, SKETCH.step / 2));
      if (!(first[0] * second[0] + first[1] * second[1] > 0)) break;
      u = advanced(u, second, SKETCH.step);
    }
    points.push([NaN, NaN]);
  }
  return { name: 'Trajectories', x: points.map(([x]) => x), y: points.map(([, y]) => y), muted: true };
}
