/**
 * The null space of a Cauchy-like matrix by elimination on its generators: Algorithms 1 and 2 of
 * Govindarajan and others (2024). A second copy, whose left generator is kept orthonormal, only
 * picks the pivots: its longest right row marks a column with a large entry.
 * O(rank × (rows + columns) × width).
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import {
  conjugatePairs,
  InterleavedMatrix,
  pairAt,
  scalePairs,
  setPair,
  type Interleaved,
} from '../../../linalg/interleaved';
import { complexQR } from '../../../linalg/qr';
import type { Complex } from '../../../linalg/types';
import { addScaledInPlace, indexOfMaximum, indices, norm, scaleInPlace, vectorOf } from '../../../linalg/vector';
import type { CauchyLike } from './cauchy';

/** Elimination ends at a pivot below this share of the largest so far. */
const PIVOT_TOLERANCE = 1e-9;
/** With an imposed rank it goes on as far as this. */
const ROUNDING = 1e-15;
/** A shorter column of the orthonormal generator is dropped. */
const SHORTEST_COLUMN = 1e-13;

/** Divides x, in place, by `sign` (node - pivotNode) for the nodes from `from`. */
function divideByGaps(
  x: Interleaved,
  nodes: readonly Complex[],
  from: number,
  pivotNode: Complex,
  sign: 1 | -1,
): Interleaved {
  for (let k = 0; k < x.length; k += 2) {
    const node = nodes[from + (k >> 1)];
    const a = sign * (node.re - pivotNode.re);
    const b = sign * (node.im - pivotNode.im);
    const re = x[k];
    x[k] = (re * a + x[k + 1] * b) / (a * a + b * b);
    x[k + 1] = (x[k + 1] * a - re * b) / (a * a + b * b);
  }
  return x;
}

/** y += ax. */
function plusMultiple(y: Interleaved, a: Complex, x: Interleaved): Interleaved {
  addScaledInPlace(y, 1, scalePairs(x.slice(), a));
  return y;
}

const negatedInverse = (alpha: Complex): Complex => complex.divide(complex.of(-1), alpha);

/** A Cauchy-like matrix under elimination, with the entries (G_i · H_j) / (μ_i - ν_j). */
interface EliminationState {
  mu: Complex[];
  nu: Complex[];
  G: InterleavedMatrix;
  H: InterleavedMatrix;
  /** Q and W generate the same matrix as G and H, and Q has orthonormal columns. */
  Q: InterleavedMatrix;
  W: InterleavedMatrix;
  /** Where each column stood at the start. */
  order: number[];
}

/**
 * Algorithm 1, step 2(b). The pivot row becomes a row of the null space's generator, with the pivot
 * column's node.
 */
function eliminate({ G, H, mu, nu }: EliminationState, k: number): void {
  const g = G.row(k).slice();
  const h = H.row(k).slice();
  const pivotColumn = divideByGaps(G.times(0, h), mu, 0, nu[k], 1);
  const pivotRow = divideByGaps(H.times(k + 1, g), nu, k + 1, mu[k], -1);
  const factor = negatedInverse(pairAt(pivotColumn, k));
  scalePairs(g, factor);
  scalePairs(h, factor);
  G.addProducts(0, { column: pivotColumn, row: g });
  G.row(k).set(g);
  H.addProducts(k + 1, { column: pivotRow, row: h });
  mu[k] = nu[k];
}

/**
 * Gram-Schmidt, twice: takes from q its part along Q's columns from row `from`, and gives that
 * part's coefficients.
 */
function orthogonalize(q: Interleaved, Q: InterleavedMatrix, from: number): Interleaved {
  const coefficients = new Float64Array(2 * Q.width);
  for (let pass = 0; pass < 2 && Q.width > 0; pass++) {
    const part = conjugatePairs(Q.combineRows(from, conjugatePairs(q.slice())));
    addScaledInPlace(q, -1, Q.times(from, part));
    addScaledInPlace(coefficients, 1, part);
  }
  return coefficients;
}

/** Algorithm 2, on the last column in place of the first. `column` is the pivot column from row k. */
function eliminateOrthonormal({ Q, W, mu, nu }: EliminationState, k: number, column: Interleaved): void {
  const last = Q.width - 1;
  const factor = negatedInverse(pairAt(column, 0));
  // The reflector I - β t^H t takes the pivot row to c times the last unit vector.
  const t = Q.row(k).slice();
  const c = complex.polar(-norm(t), complex.angle(pairAt(t, last)));
  setPair(t, last, complex.subtract(pairAt(t, last), c));
  const minusBeta = complex.of(-2 / norm(t) ** 2);
  const conjugate = conjugatePairs(t.slice());
  Q.addProducts(k + 1, { column: scalePairs(Q.times(k + 1, conjugate), minusBeta), row: t });
  const q = Q.lastColumn(k + 1);
  addScaledInPlace(q, 1, scalePairs(column.slice(2), complex.multiply(c, factor)));

  // W is the larger generator, so its three updates are worked out on its pivot row and last
  // column, and made in one pass.
  const reflection = scalePairs(W.times(k, t), minusBeta);
  const pivotRow = plusMultiple(W.row(k).slice(), pairAt(reflection, 0), conjugate);
  const w = plusMultiple(W.lastColumn(k + 1), pairAt(conjugate, last), reflection.subarray(2));
  const multipliers = scalePairs(divideByGaps(w.slice(), nu, k + 1, mu[k], -1), complex.multiply(c, factor));
  plusMultiple(w, pairAt(pivotRow, last), multipliers);

  // The last column is set aside, and comes back orthogonal to the others, which are still orthonormal.
  Q.width = last;
  W.width = last;
  const b = orthogonalize(q, Q, k + 1);
  W.addProducts(
    k + 1,
    { column: reflection.subarray(2), row: conjugate },
    { column: multipliers, row: pivotRow },
    { column: w, row: b },
  );
  const length = norm(q);
  if (length < SHORTEST_COLUMN) return;
  Q.width = last + 1;
  W.width = last + 1;
  scaleInPlace(q, 1 / length);
  scaleInPlace(w, length);
  Q.setLastColumn(k + 1, q);
  W.setLastColumn(k + 1, w);
}

export interface CauchyElimination {
  rank: number;
  /** The columns, the pivots first. */
  order: number[];
  /** The rows of the null space at the pivot columns; at the others it is the identity. */
  block: CauchyLike;
  /** Their moduli, with the one at which elimination stopped. */
  pivots: number[];
}

function swap<Item>(list: Item[], i: number, j: number): void {
  [list[i], list[j]] = [list[j], list[i]];
}

function startElimination({ mu, nu, G, H }: CauchyLike): EliminationState {
  const { Q, R } = complexQR(G);
  const W = complexMatrix.multiply(H, complexMatrix.transpose(R));
  return {
    mu: [...mu],
    nu: [...nu],
    G: new InterleavedMatrix(G),
    H: new InterleavedMatrix(H),
    Q: new InterleavedMatrix(Q),
    W: new InterleavedMatrix(W),
    order: indices(nu.length),
  };
}

/** Brings the entry (i, j) to (k, k). */
function swapToDiagonal({ mu, nu, G, H, Q, W, order }: EliminationState, k: number, i: number, j: number): void {
  G.swapRows(k, i);
  Q.swapRows(k, i);
  swap(mu, k, i);
  H.swapRows(k, j);
  W.swapRows(k, j);
  swap(nu, k, j);
  swap(order, k, j);
}

/**
 * No ν may equal a μ or another ν. The rank that is reached falls short of `wantedRank` if the
 * matrix's own is lower.
 */
export function eliminateCauchy(
  matrix: CauchyLike,
  wantedRank: number | undefined,
  progress: (fraction: number) => void,
): CauchyElimination {
  const state = startElimination(matrix);
  const { mu, nu, G, H, Q, W, order } = state;
  const maxRank = Math.min(mu.length, nu.length);
  const tolerance = wantedRank === undefined ? PIVOT_TOLERANCE : ROUNDING;
  const pivots: number[] = [];
  let largest = 0;
  let k = 0;
  for (; k < maxRank && Q.width > 0; k++) {
    progress(k / maxRank);
    const j = W.longestRow(k);
    const column = divideByGaps(Q.times(k, W.row(j).slice()), mu, k, nu[j], 1);
    const squares = vectorOf(mu.length - k, (r) => column[2 * r] ** 2 + column[2 * r + 1] ** 2);
    const i = indexOfMaximum(squares);
    const pivot = pairAt(column, i);
    pivots.push(complex.abs(pivot));
    largest = Math.max(largest, pivots[k]);
    if (k === wantedRank || pivots[k] <= tolerance * largest) break;

    setPair(column, i, pairAt(column, 0));
    setPair(column, 0, pivot);
    swapToDiagonal(state, k, k + i, j);
    eliminateOrthonormal(state, k, column);
    eliminate(state, k);
  }
  const block = { mu: nu.slice(0, k), nu: nu.slice(k), G: G.toMatrix(0, k), H: H.toMatrix(k, nu.length) };
  return { rank: k, order, pivots, block };
}
