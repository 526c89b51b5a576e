/** The evidence that frequencies and shapes are undamped modes of a structure. All of it is free of units. */
import { column } from '../../../../linalg/matrix';
import { applyToVector, diagonalOf, mapEntries } from '../../../../linalg/operations';
import type { MatrixFamily } from '../../../../linalg/sparse/factor';
import { EPSILON, type Matrix, type RealMatrix } from '../../../../linalg/types';
import { dot, maximum, norm, type Vector } from '../../../../linalg/vector';
import { RIGID_ROUNDINGS } from '../../../../methods/dynamics/modes/rigid-body';
import { checkAtMost, type Check } from '../../../analysis';

/** Relative to a frequency. Far above the solvers' errors, and far below any test's. */
export const FREQUENCY_PRECISION = 1e-5;
const MAX_RESIDUAL = 1e-6;

export interface ModeEvidence {
  /** φ'Kφ / φ'Mφ. */
  quotient: number;
  /** How far the rounding of K can move ω². */
  rounding: number;
  /** |Kφ - ω²Mφ| / |φ|, in coordinates that give K + ω²M a unit diagonal at the highest ω. */
  residual: number;
}

export function modeEvidence(K: RealMatrix, M: RealMatrix, frequencies: Vector, shapes: Matrix): ModeEvidence[] {
  const magnitudes = mapEntries(K, Math.abs);
  const top = maximum(frequencies) ** 2;
  const masses = diagonalOf(M);
  const scales = diagonalOf(K).map((stiffness, i) => Math.sqrt(Math.abs(stiffness) + top * masses[i]) || 1);
  return Array.from(frequencies, (omega, k) => {
    const shape = column(shapes, k);
    const force = applyToVector(K, shape);
    const inertia = applyToVector(M, shape);
    const mass = dot(shape, inertia);
    const sizes = shape.map(Math.abs);
    const imbalance = force.map((value, i) => (value - omega * Math.abs(omega) * inertia[i]) / scales[i]);
    return {
      quotient: dot(shape, force) / mass,
      rounding: (2 * RIGID_ROUNDINGS * EPSILON * dot(sizes, applyToVector(magnitudes, sizes))) / mass,
      residual: norm(imbalance) / norm(shape.map((value, i) => value * scales[i])),
    };
  });
}

export function checkModeResiduals(modes: readonly ModeEvidence[]): Check {
  return checkAtMost(
    'Mode residual',
    maximum(modes.map(({ residual }) => residual)),
    MAX_RESIDUAL,
    "The largest imbalance of spring and inertia forces in one of the model's modes, relative to its stiffness.",
  );
}

/** The half-width of the interval about ω² in which a count must find a mode. */
export const countingMargin = (omega: number, { rounding }: ModeEvidence): number =>
  2 * FREQUENCY_PRECISION * omega ** 2 + rounding;

/** The number of negative eigenvalues of a combination of a family's terms, such as K - ω²M. One factorisation. */
export function negativeInertia(family: MatrixFamily, coefficients: readonly number[]): number {
  const factors = family.ldl(coefficients);
  factors.release();
  return factors.inertia.negative;
}
