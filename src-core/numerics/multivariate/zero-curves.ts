/** The curves on which a real polynomial in two variables vanishes, by marching squares. */
import * as complex from '../../linalg/complex';
import { fromRows, zeros } from '../../linalg/matrix';
import { multiply, timesTranspose } from '../../linalg/product';
import type { Matrix } from '../../linalg/types';
import { linspace } from '../../linalg/vector';
import type { CoordinateBox } from './box';
import { basisValues } from './evaluate';
import { degreeOf, type Multivariate } from './polynomial';

/** Even, so that the axes of a symmetric window, on which curves often lie, fall between the lines. */
const GRID_LINES = 240;

/** The points of curves in a plane. A NaN ends each curve. */
export interface PlaneCurves {
  x: number[];
  y: number[];
}

/** Entry (i, j) is p(xs[i], ys[j]). */
function valuesOnGrid(p: Multivariate, xs: Float64Array, ys: Float64Array): Matrix {
  const xDegree = degreeOf(p, 0);
  const yDegree = degreeOf(p, 1);
  const C = zeros(xDegree + 1, yDegree + 1);
  for (const { exponents, coefficient } of p.terms) {
    const [i, j] = exponents;
    C.data[i + j * C.rows] = coefficient.re;
  }
  const basisOn = (grid: Float64Array, degree: number): Matrix =>
    fromRows(Array.from(grid, (t) => basisValues(complex.of(t), degree, p.basis).re));
  return timesTranspose(multiply(basisOn(xs, xDegree), C), basisOn(ys, yDegree));
}

// Nodes are counted along x first. Edge 2k leaves the node k along x, and edge 2k + 1 along y.
const startOf = (edge: number): number => edge >> 1;
const endOf = (edge: number): number => (edge >> 1) + (edge & 1 ? GRID_LINES : 1);

/**
 * For each edge on which f changes sign, the edges to which the curve goes on, in the cells at
 * either side.
 */
function linkCrossedEdges(f: Float64Array): Map<number, number[]> {
  const n = GRID_LINES;
  const isPositive = (node: number): boolean => f[node] > 0;
  const isCrossed = (edge: number): boolean => isPositive(startOf(edge)) !== isPositive(endOf(edge));
  const neighbours = new Map<number, number[]>();
  for (let k = 0; k < n * (n - 1); k++) {
    if (k % n === n - 1) continue;
    // The cell's bottom, right, top and left edge. The crossed ones are joined in pairs.
    const crossed = [2 * k, 2 * k + 3, 2 * (k + n), 2 * k + 1].filter(isCrossed);
    for (let place = 0; place < crossed.length; place++) {
      const known = neighbours.get(crossed[place]) ?? [];
      neighbours.set(crossed[place], [...known, crossed[place ^ 1]]);
    }
  }
  return neighbours;
}

/** Chains of linked edges: the open ones first, then the loops. The links are used up. */
function chainsOf(neighbours: Map<number, number[]>): number[][] {
  const linksOf = (edge: number): number[] => neighbours.get(edge)!;
  const starts = [...neighbours.keys()].sort((a, b) => linksOf(a).length - linksOf(b).length);
  const chains: number[][] = [];
  for (const start of starts) {
    const chain = [start];
    while (linksOf(chain.at(-1)!).length > 0) {
      const last = chain.at(-1)!;
      const next = linksOf(last).pop()!;
      const onward = linksOf(next).filter((edge) => edge !== last);
      neighbours.set(next, onward);
      chain.push(next);
    }
    if (chain.length > 1) chains.push(chain);
  }
  return chains;
}

/**
 * Where the real part of p changes sign in the window. A curve that lies within one cell of the
 * grid is missed.
 */
export function zeroCurves(p: Multivariate, window: CoordinateBox): PlaneCurves {
  const n = GRID_LINES;
  const xs = linspace(...window[0], n);
  const ys = linspace(...window[1], n);
  const f = valuesOnGrid(p, xs, ys).data;
  const x: number[] = [];
  const y: number[] = [];
  for (const chain of chainsOf(linkCrossedEdges(f))) {
    for (const edge of chain) {
      const a = startOf(edge);
      const b = endOf(edge);
      const crossing = (from: number, to: number): number => from + ((to - from) * f[a]) / (f[a] - f[b]);
      x.push(crossing(xs[a % n], xs[b % n]));
      y.push(crossing(ys[Math.floor(a / n)], ys[Math.floor(b / n)]));
    }
    x.push(NaN);
    y.push(NaN);
  }
  return { x, y };
}
