/**
 * The test of NBM (Limbeck, Algorithm 29, after Fassino): the noise explains a least-squares
 * relation g over the terms O if, in every row, |g| ≤ |I - QQ*| w. Q is an orthonormal basis of O's
 * values, w = Σ noise_k |∂_k g|, and the bars act on each entry. The rows × rows matrix is never
 * formed: bounds settle most rows, and the rest are summed one by one.
 */
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { complexQR, qr } from '../../../linalg/qr';
import type { ComplexMatrix } from '../../../linalg/types';
import { indices, norm, sum, vectorOf } from '../../../linalg/vector';
import { derivative, type Exponents, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { columnExtents } from '../table/rows';
import { piecesOf, tabulator, termBounds, termTable } from '../table/tabulate';
import type { BestRelation } from './columns';
import { combineTerms } from './relations';

/** Allowed for rounding in each row. */
const SLACK = 1e-13;

/** |g| and w in each row. */
function sizesByRow(
  g: Multivariate,
  slopes: Multivariate[],
  U: Dense,
  noise: Float64Array,
): { size: Float64Array; w: Float64Array } {
  const size = new Float64Array(U.rows);
  const w = new Float64Array(U.rows);
  const tabulate = tabulator([g, ...slopes]);
  let from = 0;
  for (const piece of piecesOf(U)) {
    const values = complexMatrix.moduli(complexMatrix.from(tabulate(piece))).data;
    size.set(values.subarray(0, piece.rows), from);
    noise.forEach((accuracy, k) => {
      for (let i = 0; i < piece.rows; i++) w[from + i] += accuracy * values[i + (k + 1) * piece.rows];
    });
    from += piece.rows;
  }
  return { size, w };
}

/** Whether row i of |I - QQ*| w reaches `needed`. The rows of Q are the columns of `Qt`. */
function reaches(Qt: ComplexMatrix, i: number, w: Float64Array, needed: number): boolean {
  const { rows: k, cols, re, im } = Qt;
  let total = 0;
  for (let step = 0; step < cols && total < needed; step++) {
    const j = (i + step) % cols;
    let x = i === j ? -1 : 0;
    let y = 0;
    for (let a = i * k, b = j * k; a < (i + 1) * k; a++, b++) {
      x += re[a] * re[b] + im[a] * im[b];
      y += im[a] * re[b] - re[a] * im[b];
    }
    total += Math.sqrt(x * x + y * y) * w[j];
  }
  return total >= needed;
}

/** Whether the noise explains the best monic relation of a term over an order ideal. */
export type NoiseTest = (ideal: Exponents[], term: Exponents, best: BestRelation) => boolean;

/**
 * The test serves one search, whose order ideal only grows. `noise` is the accuracy of each scaled
 * column.
 */
export function createNoiseTest(U: Dense, noise: Float64Array): NoiseTest {
  const extents = columnExtents(U);
  let Qt: ComplexMatrix | undefined;
  return (ideal, term, { coefficients, residual }) => {
    const g = combineTerms([...ideal, term], coefficients);
    const slopes = indices(U.cols).map((k) => derivative(g, k));
    // The 2-norm of |I - QQ*| is at most this, for the Frobenius norm of QQ* is the root of its rank.
    const gain = 1 + Math.sqrt(ideal.length);
    const largestW = sum(slopes.map((slope, k) => noise[k] * sum(termBounds(slope, extents))));
    if (residual > (gain * largestW + SLACK) * Math.sqrt(U.rows)) return false;
    const { size, w } = sizesByRow(g, slopes, U, noise);
    if (residual > gain * norm(w) + SLACK * Math.sqrt(U.rows)) return false;
    if (Qt?.rows !== ideal.length) {
      const M = termTable(ideal, U);
      Qt = complexMatrix.transpose('data' in M ? qr(M).Q : complexQR(M).Q);
    }
    const excess = vectorOf(U.rows, (i) => size[i] - w[i]);
    const worstFirst = indices(U.rows).sort((i, j) => excess[j] - excess[i]);
    return worstFirst.every((i) => reaches(Qt!, i, w, size[i] - SLACK));
  };
}
