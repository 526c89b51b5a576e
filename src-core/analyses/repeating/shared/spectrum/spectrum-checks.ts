/** The evidence for the eigenvalues and modes of chains and rings. */
import { column } from '../../../../linalg/matrix';
import { applyToVector } from '../../../../linalg/operations';
import type { Matrix, SparseMatrix } from '../../../../linalg/types';
import { addScaledInPlace, linspace, maxAbs, maximum, norm, sum } from '../../../../linalg/vector';
import { checkAtMost, type Check } from '../../../analysis';
import { checkOrthonormal } from '../../../shared/orthonormality';

/** An eigenvalue is confirmed to the first share of the spectrum's size, and a small one to the second of itself. */
const MARGIN = 1e-9;
const RELATIVE_MARGIN = 0.01;
/** Past what a count loses to rounding, as a share of the spectrum's size. */
const MIN_MARGIN = 1e-12;
/** The operations that counting may take beyond those for three eigenvalues: a few milliseconds. */
export const COUNTING_BUDGET = 2e6;
export const MAX_RESIDUAL = 1e-10;

export interface Selection {
  first: number;
  count: number;
  /** A bound on the magnitudes of all eigenvalues. */
  size: number;
}

/** As many places of a list as `affordable` allows, evenly spread; at least the first, the middle and the last. */
export function spreadPlaces(length: number, affordable: number): number[] {
  const count = Math.min(length, Math.max(3, Math.floor(affordable)));
  return Array.from(linspace(0, length - 1, count), Math.round);
}

/**
 * How many values are missing, out of order, or not the eigenvalue that their place says. `below` counts the eigenvalues
 * under a level, by another method than the one that found the values, and `affordable` says for how many it is asked.
 */
export function countMisplaced(
  values: Float64Array,
  { first, count, size }: Selection,
  below: (level: number) => number,
  affordable: number,
): number {
  const misplaced = spreadPlaces(values.length, affordable).filter((k) => {
    const margin = Math.min(MARGIN * size, Math.max(RELATIVE_MARGIN * Math.abs(values[k]), MIN_MARGIN * size));
    return below(values[k] - margin) > first + k || below(values[k] + margin) <= first + k;
  });
  const unordered = values.filter((value, k) => k > 0 && !(value >= values[k - 1]));
  return misplaced.length + unordered.length + Math.abs(values.length - count);
}

export function checkPlaces(misplaced: number): Check {
  return checkAtMost(
    'Misplaced eigenvalues',
    misplaced,
    0,
    `Inertia counts test that the eigenvalues are those asked for, to ${MARGIN} of the largest. Of a long list they test a sample.`,
    'Try another method.',
  );
}

/** For lists that each hold a whole spectrum. */
export function checkTrace(spectra: Float64Array[], trace: number, size: number): Check {
  return checkAtMost(
    'Trace',
    maximum(spectra.map((values) => Math.abs(sum(values) - trace) / size / values.length)),
    1e-10,
    'The mean eigenvalue against the mean diagonal entry, relative to the norm.',
    'Try the method band.',
  );
}

export interface Pencil {
  K: SparseMatrix;
  M: SparseMatrix;
}

/** |Kx - λMx| / |x| for each mode. */
export function modeResiduals({ K, M }: Pencil, values: Float64Array, X: Matrix): Float64Array {
  return values.map((value, k) => {
    const x = column(X, k);
    const r = applyToVector(K, x);
    addScaledInPlace(r, -value, applyToVector(M, x));
    return norm(r) / norm(x);
  });
}

export const worstResidual = ({ K }: Pencil, residuals: Float64Array): number =>
  maximum(residuals) / (maxAbs(K.values) || 1);

export function checkModes(pencil: Pencil, values: Float64Array, X: Matrix, isSymmetric: boolean = true): Check[] {
  const worst = X.cols === values.length ? worstResidual(pencil, modeResiduals(pencil, values, X)) : Infinity;
  return [
    checkAtMost(
      'Residual',
      worst,
      MAX_RESIDUAL,
      'The largest |Kx - λMx| / |x|, relative to K.',
      'Try the method band.',
    ),
    checkOrthonormal(pencil.M, X, isSymmetric),
  ];
}
