/**
 * The null space of a Cauchy-like matrix by elimination on its generators: Algorithms 1 and 2 of Govindarajan and others
 * (2024). A second copy, whose left generator is kept orthonormal, only picks the pivots: its longest right row marks a
 * column with a large entry. O(rank × (rows + columns) × width).
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { complexQR } from '../../../linalg/qr';
import type { Complex } from '../../../linalg/types';
import { addScaledInPlace, indexOfMaximum, indices, norm, scaleInPlace, vectorOf } from '../../../linalg/vector';
import type { CauchyLike } from './cauchy';
import { conjugatePairs, Generator, pairAt, scalePairs, setPair, type Pairs } from './generator';

/** Elimination ends at a pivot below this share of the largest so far. */
const PIVOT_TOLERANCE = 1e-9;
/** With an imposed rank it goes on as far as this. */
const ROUNDING = 1e-15;
/** A shorter column of the orthonormal generator is dropped. */
const SHORTEST_COLUMN = 1e-13;

/** Divides x, in place, by `sign` (node - pivotNode) for the nodes from `from`. */
function overGaps(x: Pairs, nodes: readonly Complex[], from: number, pivotNode: Complex, sign: 1 | -1): Pairs {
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
function plusMultiple(y: Pairs, a: Complex, x: Pairs): Pairs {
  addScaledInPlace(y, 1, scalePairs(x.slice(), a));
  return y;
}

const negatedInverse = (alpha: Complex): Complex => complex.divide(complex.of(-1), alpha);

/** Algorithm 1, step 2(b). The pivot row becomes a row of the null space's generator, with the pivot column's node. */
function eliminate(G: Generator, H: Generator, mu: readonly Complex[], nu: readonly Complex[], k: number): void {
  const g = G.row(k).slice();
  const h = H.row(k).slice();
  const column = overGaps(G.times(0, h), mu, 0, nu[k], 1);
  const row = overGaps(H.times(k + 1, g), nu, k + 1, mu[k], -1);
  const factor = negatedInverse(pairAt(column, k));
  G.addProducts(0, [column, scalePairs(g, factor)]);
  G.row(k).set(g);
  H.addProducts(k + 1, [row, scalePairs(h, factor)]);
}

/** Algorithm 2, on the last column in place of the first. `column` is the pivot column from row k. */
function eliminateOrthonormal(
  Q: Generator,
  W: Generator,
  mu: readonly Complex[],
  nu: readonly Complex[],
  k: number,
  column: Pairs,
): void {
  const last = Q.width - 1;
  const factor = negatedInverse(pairAt(column, 0));
  // The reflector I - β t^H t takes the pivot row to c times the last unit vector.
  const t = Q.row(k).slice();
  const c = complex.polar(-norm(t), complex.angle(pairAt(t, last)));
  setPair(t, last, complex.subtract(pairAt(t, last), c));
  const minusBeta = complex.of(-2 / norm(t) ** 2);
  const conjugate = conjugatePairs(t.slice());
  Q.addProducts(k + 1, [scalePairs(Q.times(k + 1, conjugate), minusBeta), t]);
  const q = Q.lastColumn(k + 1);
  addScaledInPlace(q, 1, scalePairs(column.slice(2), complex.multiply(c, factor)));

  // W is the larger generator, so its three updates are worked out on its pivot row and last column, and made in one pass.
  const reflection = scalePairs(W.times(k, t), minusBeta);
  const pivotRow = plusMultiple(W.row(k).slice(), pairAt(reflection, 0), conjugate);
  const w = plusMultiple(W.lastColumn(k + 1), pairAt(conjugate, last), reflection.subarray(2));
  const multipliers = scalePairs(overGaps(w.slice(), nu, k + 1, mu[k], -1), complex.multiply(c, factor));
  plusMultiple(w, pairAt(pivotRow, last), multipliers);

  // Gram-Schmidt, twice, against the other columns, which are still orthonormal.
  Q.width = W.width = last;
  const b = new Float64Array(2 * last);
  for (let pass = 0; pass < 2 && last > 0; pass++) {
    const part = conjugatePairs(Q.combineRows(k + 1, conjugatePairs(q.slice())));
    addScaledInPlace(q, -1, Q.times(k + 1, part));
    addScaledInPlace(b, 1, part);
  }
  W.addProducts(k + 1, [reflection.subarray(2), conjugate], [multipliers, pivotRow], [w, b]);
  const length = norm(q);
  if (length < SHORTEST_COLUMN) return;
  Q.width = W.width = last + 1;
  scaleInPlace(q, 1 / length);
  scaleInPlace(w, length);
  Q.setLastColumn(k + 1, q);
  W.setLastColumn(k + 1, w);
}

export interface Elimination {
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

/** The rank that is reached falls short of `wantedRank` if the matrix's own is lower. */
export function eliminateCauchy(
  matrix: CauchyLike,
  wantedRank: number | undefined,
  progress: (fraction: number) => void,
): Elimination {
  const mu = [...matrix.mu];
  const nu = [...matrix.nu];
  const order = indices(matrix.nu.length);
  const { Q: orthonormal, R } = complexQR(matrix.G);
  const [G, H, Q, W] = [
    matrix.G,
    matrix.H,
    orthonormal,
    complexMatrix.multiply(matrix.H, complexMatrix.transpose(R)),
  ].map((X) => new Generator(X));
  const most = Math.min(mu.length, nu.length);
  const pivots: number[] = [];
  let k = 0;
  let largest = 0;
  for (; k < most && Q.width > 0; k++) {
    progress(k / most);
    const j = W.longestRow(k);
    const column = overGaps(Q.times(k, W.row(j).slice()), mu, k, nu[j], 1);
    const i = indexOfMaximum(vectorOf(mu.length - k, (r) => column[2 * r] ** 2 + column[2 * r + 1] ** 2));
    const alpha = pairAt(column, i);
    pivots.push(complex.abs(alpha));
    largest = Math.max(largest, pivots[k]);
    if (k === wantedRank || pivots[k] <= (wantedRank === undefined ? PIVOT_TOLERANCE : ROUNDING) * largest) break;
    setPair(column, i, pairAt(column, 0));
    setPair(column, 0, alpha);
    for (const generator of [G, Q]) generator.swapRows(k, k + i);
    for (const generator of [H, W]) generator.swapRows(k, j);
    swap(mu, k, k + i);
    swap(nu, k, j);
    swap(order, k, j);
    eliminateOrthonormal(Q, W, mu, nu, k, column);
    eliminate(G, H, mu, nu, k);
    mu[k] = nu[k];
  }
  return {
    rank: k,
    order,
    pivots,
    block: { mu: nu.slice(0, k), nu: nu.slice(k), G: G.toMatrix(0, k), H: H.toMatrix(k, nu.length) },
  };
}
