/**
 * Tests of the eigenvalues and vectors of a general matrix, in O(n²). LAPACK balances the matrix first, so its errors
 * are small beside the balanced matrix, and that is what they are measured against. The tests are of backward errors,
 * so the sensitive eigenvalues of a defective matrix pass.
 */
import { balanceAsDriver } from '../balance';
import * as complexMatrix from '../complex-matrix';
import { frobeniusNorm, type Dense } from '../complex-matrix';
import type { Eigensystem } from '../eigen';
import { scaleSides } from '../matrix';
import type { Complex } from '../types';
import { act, distance, probe, sizeOf, toleranceFor } from './probe';

/** tr AB, and the sum of its terms' moduli, of matrices of order n whose entries are multiplied by `unit`. */
function traceOfProduct(a: Float64Array, b: Float64Array, n: number, unit: number): { trace: number; moduli: number } {
  let trace = 0;
  let moduli = 0;
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) {
      const term = a[i + j * n] * unit * (b[j + i * n] * unit);
      trace += term;
      moduli += Math.abs(term);
    }
  }
  return { trace, moduli };
}

/**
 * How far Σλ is from tr A and Σλ² from tr A², in units of A's size. `coupling` is √Σ|aᵢⱼaⱼᵢ| or less in those units,
 * which no diagonal scaling changes, and so is at most the size of the balanced matrix.
 */
function momentMisses(A: Dense, values: readonly Complex[]): { first: number; second: number; coupling: number } {
  const n = A.rows;
  const unit = 1 / sizeOf(A);
  const re = 'im' in A ? A.re : A.data;
  const { trace, moduli } = traceOfProduct(re, re, n, unit);
  const first = { re: 0, im: 0 };
  const second = { re: trace, im: 0 };
  if ('im' in A) {
    second.re -= traceOfProduct(A.im, A.im, n, unit).trace;
    second.im = 2 * traceOfProduct(re, A.im, n, unit).trace;
  }
  for (let k = 0; k < n; k++) {
    const x = values[k].re * unit;
    const y = values[k].im * unit;
    first.re += re[k + k * n] * unit - x;
    first.im += ('im' in A ? A.im[k + k * n] * unit : 0) - y;
    second.re -= x * x - y * y;
    second.im -= 2 * x * y;
  }
  return {
    first: Math.abs(first.re) + Math.abs(first.im),
    second: Math.abs(second.re) + Math.abs(second.im),
    coupling: Math.sqrt(moduli),
  };
}

/** Σλ = tr A and Σλ² = tr A². Most answers pass against a lower bound of the balanced size, and need no balancing. */
export function areEigenvalues(A: Dense, values: readonly Complex[]): boolean {
  const tolerance = toleranceFor(A.rows);
  const given = momentMisses(A, values);
  if (given.first <= tolerance * given.coupling && given.second <= tolerance * given.coupling ** 2) return true;
  const { first, second } = momentMisses(balanceAsDriver(A).balanced, values);
  return first <= tolerance && second <= tolerance;
}

function satisfiesEquation(A: Dense, { values, vectors: V }: Eigensystem): boolean {
  const size = sizeOf(A);
  const x = probe(A.rows, size);
  const stretched = complexMatrix.zeros(A.rows, 1);
  values.forEach(({ re, im }, k) => {
    stretched.re[k] = re * x.data[k];
    stretched.im[k] = im * x.data[k];
  });
  return distance(act(A, act(V, x)), act(V, stretched)) <= toleranceFor(A.rows) * (size * frobeniusNorm(x));
}

/** The values are all there, the vectors have length 1, and AV = VΛ, in the given coordinates or the balanced ones. */
export function isEigensystem(A: Dense, system: Eigensystem): boolean {
  const { values, vectors } = system;
  const areUnit = complexMatrix.columnNorms(vectors).every((length) => Math.abs(length - 1) <= toleranceFor(A.rows));
  if (!areUnit || !areEigenvalues(A, values)) return false;
  if (satisfiesEquation(A, system)) return true;
  const { balanced, scales } = balanceAsDriver(A);
  const inverses = scales.map((scale) => 1 / scale);
  const scaled = complexMatrix.mapParts(vectors, (part) => scaleSides(inverses, part, null));
  return satisfiesEquation(balanced, { values, vectors: complexMatrix.normalizeColumns(scaled) });
}
