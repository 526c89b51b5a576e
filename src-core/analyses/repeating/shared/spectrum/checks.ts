/** The warnings and the evidence for the eigenvalues and modes of chains and rings. */
import { formatNumber } from '../../../../base/format';
import type { Matrix } from '../../../../linalg/types';
import { maxAbs, maximum, sum } from '../../../../linalg/vector';
import { modeResiduals, type BandPencil } from '../../../../methods/periodic/band-modes';
import { CONFIRMED_SHARE } from '../../../../methods/periodic/confirm-places';
import { checkAtMost, type Check } from '../../../analysis';
import { checkOrthonormal } from '../../../shared/orthonormality';

/** Relative to the matrix: far above the rounding of the solvers, even for a million stations. */
const MAX_RESIDUAL = 1e-10;
const MAX_TRACE_ERROR = 1e-10;
/**
 * Errors are relative to the largest eigenvalue, so one below this share of it keeps few digits.
 */
const TINY_SHARE = 1e-10;

function worstResidual({ K }: BandPencil, residuals: Float64Array): number {
  return maximum(residuals) / (maxAbs(K.values) || 1);
}

/** @param size A bound on the magnitudes of all eigenvalues. */
export function tinyEigenvalueWarnings(eigenvalues: Float64Array, size: number): string[] {
  if (!eigenvalues.some((value) => Math.abs(value) < TINY_SHARE * size)) return [];
  return [`An eigenvalue is below ${TINY_SHARE} of the largest, so it has few correct digits; it may be zero.`];
}

export function residualWarnings(pencil: BandPencil, residuals: Float64Array): string[] {
  const worst = worstResidual(pencil, residuals);
  return worst <= MAX_RESIDUAL ? [] : [`A mode has a relative residual of ${formatNumber(worst)}.`];
}

export function checkPlaces(misplaced: number): Check {
  return checkAtMost(
    'Misplaced eigenvalues',
    misplaced,
    0,
    `Inertia counts test that the eigenvalues are those asked for, to ${CONFIRMED_SHARE} of the largest. Of a long list they test a sample.`,
    'Try another method.',
  );
}

/** For lists that each hold a whole spectrum. */
export function checkTrace(spectra: Float64Array[], trace: number, size: number): Check {
  return checkAtMost(
    'Trace',
    maximum(spectra.map((values) => Math.abs(sum(values) - trace) / size / values.length)),
    MAX_TRACE_ERROR,
    'The mean eigenvalue against the mean diagonal entry, relative to the norm.',
    'Try the method band.',
  );
}

export function checkModes(pencil: BandPencil, values: Float64Array, X: Matrix, isSymmetric: boolean = true): Check[] {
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
