/** The chosen undamped modes of K + Σ pⱼKⱼ, and the derivatives of their frequencies. */
import { symmetricDefiniteEigen } from '../../../linalg/eigen';
import { add, column, fromColumns, matrixOf } from '../../../linalg/matrix';
import { lowestModesOfPencil } from '../../../linalg/sparse/lowest-modes';
import { toDense } from '../../../linalg/sparse/matrix';
import { quadraticForm } from '../../../linalg/sparse/quadratic-form';
import type { Matrix } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import { stiffnessAt } from './parameters';
import type { UpdateProblem } from './problem';

/** Up to this order a dense solve is the faster. Empirical. */
export const MAX_DENSE_ORDER = 60;
/**
 * A dense solve is also the faster when the model has no more than so many coordinates for each
 * mode that is wanted.
 */
const MAX_DENSE_ORDER_PER_MODE = 4;
/** An ω² below this share of the lowest measured one belongs to a rigid-body mode. */
const RIGID_SHARE = 1e-8;
/** An ω² below so many times its rounding error belongs to a rigid-body mode too. */
const RIGID_ROUNDINGS = 20;
/**
 * An ω² that is negative by this share of the lowest measured one shows that the structure is
 * unstable.
 */
const UNSTABLE_SHARE = 1e-3;

/** The modes that are matched with the measured ones, for some values of the parameters. */
export interface MatchedModes {
  parameters: Float64Array;
  frequencies: Float64Array;
  /** At unit modal mass. */
  shapes: Matrix;
  /** ∂ωᵢ/∂pⱼ. */
  sensitivity: Matrix;
}

interface LowestModes {
  /** ω², rising. */
  squares: Float64Array;
  /** The size below which each counts as zero. */
  floors: Float64Array;
  shape(k: number): Float64Array;
}

function solveSparse({ family }: UpdateProblem, p: Float64Array, count: number, lowestSquare: number): LowestModes {
  const pencil = { family, stiffness: [0, 1, ...p], mass: [1, 0, ...p.map(() => 0)] };
  const { values, vectors, roundings } = lowestModesOfPencil(pencil, count);
  return {
    squares: values,
    floors: roundings.map((rounding) => Math.max(RIGID_ROUNDINGS * rounding, RIGID_SHARE * lowestSquare)),
    shape: (k) => column(vectors, k),
  };
}

/**
 * Solves Mφ = ν(K + sM)φ, which keeps the low modes accurate however stiff or free the model is.
 * The shift s is about the least ω². Null if K + sM is not positive definite.
 */
function solveDense({ model, parts }: UpdateProblem, p: Float64Array, shift: number): LowestModes | null {
  const M = toDense(model.M);
  const K = toDense(stiffnessAt(model.K, parts, p));
  const found = symmetricDefiniteEigen(M, add(K, M, shift));
  if (!found) return null;
  const nu = found.values.toReversed();
  return {
    squares: nu.map((value) => 1 / value - shift),
    floors: nu.map(() => RIGID_SHARE * shift),
    shape: (k) => column(found.vectors, M.rows - 1 - k).map((entry) => entry / Math.sqrt(nu[k])),
  };
}

/** Null where the structure is statically unstable or a matched mode is rigid. One eigenproblem. */
export function matchedModesAt(problem: UpdateProblem, parameters: Float64Array): MatchedModes | null {
  const { model, parts, modes, measured } = problem;
  const count = maximum(modes) + 1;
  const lowestSquare = minimum(measured) ** 2;
  const isSmall = model.M.rows <= Math.max(MAX_DENSE_ORDER, MAX_DENSE_ORDER_PER_MODE * count);
  const lowest = isSmall
    ? solveDense(problem, parameters, lowestSquare)
    : solveSparse(problem, parameters, count, lowestSquare);
  if (!lowest) return null;

  const { squares, floors } = lowest;
  const isUnstable = squares[0] < -Math.max(floors[0], UNSTABLE_SHARE * lowestSquare);
  const areFlexible = modes.every((k) => squares[k] > floors[k]);
  if (isUnstable || !areFlexible) return null;

  const frequencies = Float64Array.from(modes, (k) => Math.sqrt(squares[k]));
  const shapes = modes.map((k) => lowest.shape(k));
  const derivative = (i: number, j: number): number => quadraticForm(parts[j], shapes[i]) / (2 * frequencies[i]);
  const sensitivity = matrixOf(modes.length, parts.length, derivative);
  return { parameters, frequencies, shapes: fromColumns(shapes), sensitivity };
}

/** ωᵢ/measuredᵢ - 1. */
export function frequencyErrors(frequencies: Float64Array, measured: Float64Array): Float64Array {
  return frequencies.map((omega, i) => omega / measured[i] - 1);
}
