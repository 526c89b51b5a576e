/** The finite eigenvalues of a pencil A - λE whose E may be singular. */
import { powerOfTwo } from '../linalg/balance';
import * as complex from '../linalg/complex';
import { generalizedEigen } from '../linalg/eigen';
import { columnRange, frobeniusNorm, scaleSides } from '../linalg/matrix';
import { multiply, transposeTimes } from '../linalg/product';
import { forEachEntry } from '../linalg/sparse/matrix';
import { rankAbove, svd } from '../linalg/svd';
import { EPSILON, type Complex, type Matrix } from '../linalg/types';
import { maxAbs } from '../linalg/vector';

export interface Pencil {
  A: Matrix;
  E: Matrix;
}

/** Each sweep about halves the logarithm of the spread that is left, so a few will do. */
const EQUILIBRATION_SWEEPS = 8;

const scaleFor = (largestEntry: number): number => 1 / powerOfTwo(Math.sqrt(largestEntry));

/**
 * Scales rows and columns by powers of two until the largest entry of each is near 1, A and E
 * counting alike (Ruiz, "A scaling algorithm to equilibrate both rows and columns norms in
 * matrices", 2001). The eigenvalues stay, and the old eigenvectors are diag(`right`) times the new.
 */
export function equilibrate(pencil: Pencil): Pencil & { right: Float64Array } {
  const n = pencil.A.rows;
  const right = new Float64Array(n).fill(1);
  let { A, E } = pencil;
  for (let sweep = 0; sweep < EQUILIBRATION_SWEEPS; sweep++) {
    const rows = new Float64Array(n);
    const columns = new Float64Array(n);
    for (const X of [A, E]) {
      const size = maxAbs(X.data);
      forEachEntry(X, (i, j, value) => {
        rows[i] = Math.max(rows[i], Math.abs(value) / size);
        columns[j] = Math.max(columns[j], Math.abs(value) / size);
      });
    }
    const rowScales = rows.map(scaleFor);
    const columnScales = columns.map(scaleFor);
    A = scaleSides(rowScales, A, columnScales);
    E = scaleSides(rowScales, E, columnScales);
    for (let j = 0; j < n; j++) right[j] *= columnScales[j];
  }
  return { A, E, right };
}

/**
 * Removes the infinite eigenvalues by rank decisions, which QZ alone would return as large finite
 * ones. Null if the pencil is singular for every λ. Van Dooren, "The computation of Kronecker's
 * canonical form of a singular pencil", 1979. O(n³) for each step of the index.
 */
export function finitePart(pencil: Pencil): Pencil | null {
  const tolerance = 10 * Math.sqrt(pencil.A.rows) * EPSILON;
  const zeroInA = tolerance * frobeniusNorm(pencil.A);
  const zeroInE = tolerance * frobeniusNorm(pencil.E);
  let { A, E } = pencil;
  for (;;) {
    const { values, V } = svd(E);
    const rank = rankAbove(values, zeroInE);
    if (rank === E.rows) return { A, E };
    const image = svd(multiply(A, columnRange(V, rank)), true);
    if (rankAbove(image.values, zeroInA) < E.rows - rank) return null;
    const left = columnRange(image.U, E.rows - rank);
    const right = columnRange(V, 0, rank);
    A = transposeTimes(left, multiply(A, right));
    E = transposeTimes(left, multiply(E, right));
  }
}

/** The quotients α/β of a real QZ, with each pair exactly conjugate. */
export function quotients({ alpha, beta }: { alpha: Complex[]; beta: Float64Array }): Complex[] {
  const values = alpha.map((value, k) => complex.scale(value, 1 / beta[k]));
  for (let k = 0; k < alpha.length; k++) {
    if (values[k].im > 0) values[k + 1] = complex.conjugate(values[k]);
  }
  return values;
}

/** By QZ alone, for a pencil whose E is invertible or nearly so. */
export function regularEigenvalues({ A, E }: Pencil): Complex[] {
  return quotients(generalizedEigen(A, E)).filter((value) => Number.isFinite(complex.abs(value)));
}

/** Null if the pencil is singular for every λ. */
export function finiteEigenvalues(pencil: Pencil): Complex[] | null {
  const part = finitePart(equilibrate(pencil));
  return part && regularEigenvalues(part);
}
