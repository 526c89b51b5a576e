/** Tests of the eigenvalues and vectors of a symmetric matrix, given by its lower triangle, in O(n²). */
import type { SymmetricEigensystem } from '../eigen';
import { frobeniusNorm, zeros } from '../matrix';
import type { Matrix } from '../types';
import { maxAbs, norm } from '../vector';
import { act, bounded, distance, keepsLength, probe, toleranceFor, weighted } from './probe';

const areRising = (values: Float64Array): boolean => values.every((value, k) => k === 0 || value >= values[k - 1]);

/** Σλ = tr A and Σλ² = ‖A‖²_F. */
export function areSymmetricEigenvalues({ rows: n, data: a }: Matrix, values: Float64Array): boolean {
  const unit = 1 / bounded(maxAbs(values));
  let traceMiss = 0;
  let squaresOfValues = 0;
  let squaresOfEntries = 0;
  for (let j = 0; j < n; j++) {
    const value = values[j] * unit;
    const onDiagonal = a[j + j * n] * unit;
    let below = 0;
    for (let at = j + 1 + j * n; at < n + j * n; at++) {
      const entry = a[at] * unit;
      below += entry * entry;
    }
    traceMiss += value - onDiagonal;
    squaresOfValues += value * value;
    squaresOfEntries += onDiagonal * onDiagonal + 2 * below;
  }
  const allowed = toleranceFor(n) * Math.max(1, squaresOfValues);
  return areRising(values) && Math.abs(traceMiss) <= allowed && Math.abs(squaresOfValues - squaresOfEntries) <= allowed;
}

function actByLowerTriangle({ rows: n, data: a }: Matrix, { data: x }: Matrix): Matrix {
  const product = zeros(n, 1);
  const y = product.data;
  for (let j = 0; j < n; j++) {
    const factor = x[j];
    let total = a[j + j * n] * factor;
    for (let i = j + 1; i < n; i++) {
      const entry = a[i + j * n];
      y[i] += entry * factor;
      total += entry * x[i];
    }
    y[j] += total;
  }
  return product;
}

/** V keeps lengths, and AV = VΛ. */
export function isSymmetricEigensystem(A: Matrix, { values, vectors: V }: SymmetricEigensystem): boolean {
  const size = bounded(norm(values));
  const x = probe(A.rows, size);
  const Vx = act(V, x) as Matrix;
  const miss = distance(actByLowerTriangle(A, Vx), act(V, weighted(x, values)));
  return areRising(values) && keepsLength(x, Vx) && miss <= toleranceFor(A.rows) * (size * frobeniusNorm(x));
}
