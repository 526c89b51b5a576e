/**
 * Tests, without an eigensolver, that frequencies and shapes are undamped modes of a structure.
 * None depends on units.
 */
import { column } from '../../linalg/matrix';
import { applyToVector, diagonalOf, mapEntries } from '../../linalg/operations';
import { MatrixFamily } from '../../linalg/sparse/factor';
import { EPSILON, type Matrix, type RealMatrix } from '../../linalg/types';
import { dot, maximum, norm, type Vector } from '../../linalg/vector';
import type { SecondOrderModel } from '../../models/second-order';
import { RIGID_ROUNDINGS } from '../dynamics/modes/rigid-body';

/** Relative to a frequency. Far above the solvers' errors, and far below any test's. */
export const FREQUENCY_PRECISION = 1e-5;
/**
 * A list may be short only if the other modes have no mass; none may lie below this multiple of its
 * last ω².
 */
const MASSLESS_FACTOR = 1e4;

export interface ModeEvidence {
  /** Rayleigh's quotient φ'Kφ / φ'Mφ. */
  quotient: number;
  /** How far the rounding of K can move ω². */
  rounding: number;
  /** |Kφ - ω²Mφ| / |φ|, in coordinates that give K + ω²M a unit diagonal at the highest ω. */
  residual: number;
}

export function modeEvidence(K: RealMatrix, M: RealMatrix, frequencies: Vector, shapes: Matrix): ModeEvidence[] {
  const absoluteK = mapEntries(K, Math.abs);
  const highestSquare = maximum(frequencies) ** 2;
  const masses = diagonalOf(M);
  const scales = diagonalOf(K).map((stiffness, i) => Math.sqrt(Math.abs(stiffness) + highestSquare * masses[i]) || 1);

  return Array.from(frequencies, (omega, k) => {
    const shape = column(shapes, k);
    const springForces = applyToVector(K, shape);
    const momenta = applyToVector(M, shape);
    const modalMass = dot(shape, momenta);
    const amplitudes = shape.map(Math.abs);
    const absoluteEnergy = dot(amplitudes, applyToVector(absoluteK, amplitudes));
    // The square keeps its sign, so that a negative frequency fails.
    const square = omega * Math.abs(omega);
    const imbalance = springForces.map((force, i) => (force - square * momenta[i]) / scales[i]);
    return {
      quotient: dot(shape, springForces) / modalMass,
      rounding: (2 * RIGID_ROUNDINGS * EPSILON * absoluteEnergy) / modalMass,
      residual: norm(imbalance) / norm(shape.map((value, i) => value * scales[i])),
    };
  });
}

/**
 * The largest relative difference of a frequency from the root of its Rayleigh quotient, beyond the
 * rounding of K.
 */
export function quotientDefect(frequencies: Float64Array, modes: readonly ModeEvidence[]): number {
  const highest = maximum(frequencies);
  const defects = frequencies.map((omega, k) => {
    const excess = Math.abs(modes[k].quotient - omega ** 2) - modes[k].rounding;
    return excess <= 0 ? 0 : excess / (2 * (omega || highest) ** 2);
  });
  return maximum(defects);
}

/** The half-width of the interval about ω² in which an inertia count must find a mode. */
export function countingMargin(omega: number, { rounding }: ModeEvidence): number {
  return 2 * FREQUENCY_PRECISION * omega ** 2 + rounding;
}

/**
 * The number of negative eigenvalues of a combination of a family's terms, such as K - ω²M. One
 * factorisation.
 */
export function negativeInertia(family: MatrixFamily, coefficients: readonly number[]): number {
  const factors = family.ldl(coefficients);
  factors.release();
  return factors.inertia.negative;
}

/**
 * How many of the lowest `asked` modes an inertia count finds, and the rising `frequencies` lack.
 */
export function countMissedModes(
  { K, M }: SecondOrderModel,
  frequencies: Float64Array,
  modes: readonly ModeEvidence[],
  asked: number,
): number {
  if (frequencies.length === 0) return asked;
  const floors = frequencies.map((omega, k) => omega ** 2 - countingMargin(omega, modes[k]));
  const isShort = frequencies.length < Math.min(asked, M.rows);
  const cut = isShort ? MASSLESS_FACTOR * frequencies.at(-1)! ** 2 : floors.at(-1)!;
  const listed = floors.filter((floor) => floor < cut).length;
  return Math.max(0, negativeInertia(new MatrixFamily([K, M]), [1, -cut]) - listed);
}
