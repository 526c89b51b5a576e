/** The curves on which real polynomials in two variables vanish, by marching squares. */
import type { Series } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import { fromRows, zeros } from '../../../linalg/matrix';
import { multiply, timesTranspose } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { linspace, maxAbs, maximum, minimum } from '../../../linalg/vector';
import type { Range } from '../../../methods/polynomials/multiresultant/solve';
import { basisValues } from '../../../numerics/multivariate/evaluate';
import { degreeOf, type Multivariate } from '../../../numerics/multivariate/polynomial';

/** Even, so that the axes of a symmetric window, on which curves often lie, fall between the lines. */
const GRID_LINES = 240;

/** A range around the values, with room to see the curves beyond them. */
export function rangeAround(values: readonly number[], fallback: number = 1): Range {
  if (values.length === 0) return [-2 * fallback, 2 * fallback];
  const low = minimum(values);
  const high = maximum(values);
  const room = high - low > 1e-6 * maxAbs(values) ? (high - low) / 3 : maxAbs(values) || fallback;
  return [low - room, high + room];
}

function valuesOnGrid(p: Multivariate, grids: Float64Array[]): Matrix {
  const C = zeros(degreeOf(p, 0) + 1, degreeOf(p, 1) + 1);
  for (const {
    exponents: [i, j],
    coefficient,
  } of p.terms)
    C.data[i + j * C.rows] = coefficient.re;
  const [X, Y] = grids.map((grid, k) =>
    fromRows(Array.from(grid, (t) => basisValues(complex.of(t), degreeOf(p, k), p.basis).re)),
  );
  return timesTranspose(multiply(X, C), Y);
}

/** Chains, from the neighbours of each crossed edge: the open ones first, then the loops. */
function chainsOf(neighbours: Map<number, number[]>): number[][] {
  const starts = [...neighbours.keys()].sort((a, b) => neighbours.get(a)!.length - neighbours.get(b)!.length);
  return starts.flatMap((start) => {
    const chain = [start];
    for (let at = start, next; (next = neighbours.get(at)!.pop()) !== undefined; at = next) {
      neighbours.set(
        next,
        neighbours.get(next)!.filter((edge) => edge !== at),
      );
      chain.push(next);
    }
    return chain.length > 1 ? [chain] : [];
  });
}

export function zeroCurve(name: string, p: Multivariate, window: readonly Range[]): Series {
  const n = GRID_LINES;
  const grids = window.map((range) => linspace(...range, n));
  const { data: f } = valuesOnGrid(p, grids);
  // Edge 2k leaves the node k along x, and edge 2k + 1 along y.
  const endsOf = (edge: number): [number, number] => [edge >> 1, (edge >> 1) + (edge & 1 ? n : 1)];
  const isCrossed = (edge: number): boolean => f[edge >> 1] > 0 !== f[(edge >> 1) + (edge & 1 ? n : 1)] > 0;
  const neighbours = new Map<number, number[]>();
  for (let k = 0; k < n * (n - 1); k++) {
    if (k % n === n - 1) continue;
    const crossed = [2 * k, 2 * k + 3, 2 * (k + n), 2 * k + 1].filter(isCrossed);
    crossed.forEach((edge, place) => neighbours.set(edge, [...(neighbours.get(edge) ?? []), crossed[place ^ 1]]));
  }
  const points = chainsOf(neighbours).flatMap((chain) => [
    ...chain.map((edge) => {
      const [a, b] = endsOf(edge);
      const between = (from: number, to: number): number => from + ((to - from) * f[a]) / (f[a] - f[b]);
      return [
        between(grids[0][a % n], grids[0][b % n]),
        between(grids[1][Math.floor(a / n)], grids[1][Math.floor(b / n)]),
      ];
    }),
    [NaN, NaN],
  ]);
  return { name, x: points.map(([x]) => x), y: points.map(([, y]) => y) };
}
