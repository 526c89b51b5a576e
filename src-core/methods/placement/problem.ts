/** The controllable problem that every method solves, and the way back to the model's states and inputs. */
import { powerOfTwo } from '../../linalg/balance';
import { block, column, columnRange, identity, row, scaleSides, subtract, transpose } from '../../linalg/matrix';
import { multiply, transposeTimes } from '../../linalg/product';
import { qr } from '../../linalg/qr';
import { reflectColumns, reflectorOf, reflectRows, type Reflector } from '../../linalg/reflector';
import type { Complex, Matrix } from '../../linalg/types';
import { norm, vectorOf } from '../../linalg/vector';
import type { Staircase } from '../../numerics/staircase';

/** Find G so that A - BG has the `poles`. The model's gain is then `inputs` G `coordinates`. */
export interface PlacementProblem {
  /** In staircase form, with subdiagonal blocks (0, R) and each R upper triangular. */
  A: Matrix;
  /** Upper triangular and nonsingular in its first rows, and zero below. */
  B: Matrix;
  blockSizes: number[];
  poles: Complex[];
  /** Each column is the combination of the model's inputs that acts as one column of B. */
  inputs: Matrix;
  /** Combinations of the model's inputs that do not act on these states at all. */
  idleInputs: Matrix;
  /** Takes the model's states to these. */
  coordinates: Matrix;
}

/**
 * The answer of a direct method: Q'(A - BG)Q is block triangular, with the poles in its diagonal
 * blocks.
 */
export interface Deflation {
  G: Matrix;
  Q: Matrix;
}

/** Powers of two that bring each column of B to the given size, so that units do not decide a rank. */
export function inputScales(B: Matrix, size: number): Float64Array {
  return vectorOf(B.cols, (j) => powerOfTwo(size / norm(column(B, j))));
}

/** The reflector that gathers the entries `from` to `to` of row i into the last of them. */
export function rowReflector(A: Matrix, i: number, from: number, to: number): Reflector {
  const entries = row(block(A, i, i + 1, from, to + 1), 0);
  return reflectorOf(entries, to - from, from);
}

/** Writes exact zeros where the `rowReflector` of row i has left rounding. */
export function zeroAnnihilated(A: Matrix, i: number, { start, v }: Reflector): void {
  for (let j = start; j < start + v.length - 1; j++) A.data[i + j * A.rows] = 0;
}

/** Makes each subdiagonal block of A triangular by RQ, from the bottom up. Overwrites all three. */
function triangulateSubdiagonal(A: Matrix, B: Matrix, Q: Matrix, blockSizes: readonly number[]): void {
  let bottom = A.rows;
  for (let k = blockSizes.length - 1; k > 0; k--) {
    const top = bottom - blockSizes[k];
    for (let i = bottom - 1; i >= top; i--) {
      const P = rowReflector(A, i, top - blockSizes[k - 1], top - (bottom - i));
      reflectColumns(A, P);
      reflectColumns(Q, P);
      reflectRows(A, P);
      reflectRows(B, P);
      zeroAnnihilated(A, i, P);
    }
    bottom = top;
  }
}

/** Overwrites B with BU, whose first `rank` rows are (0, R), and returns the orthogonal U. */
function triangulateInputs(B: Matrix, rank: number): Matrix {
  const U = identity(B.cols);
  for (let i = rank - 1; i >= 0; i--) {
    const P = rowReflector(B, i, 0, B.cols - (rank - i));
    reflectColumns(B, P);
    reflectColumns(U, P);
    zeroAnnihilated(B, i, P);
  }
  return U;
}

/**
 * The problem on the controllable part of a staircase, in form (4) of Miminis and Roth (1995).
 * The staircase is that of the states `coordinates` x, with the inputs times `scales`; it is not
 * changed. O(n³).
 */
export function placementProblem(
  form: Staircase,
  coordinates: Matrix,
  scales: Float64Array,
  poles: Complex[],
): PlacementProblem {
  const { order, blockSizes } = form;
  const A = block(form.A, 0, order, 0, order);
  const B = block(form.B, 0, order);
  const Q = columnRange(form.Q, 0, order);
  const rank = blockSizes[0] ?? 0;
  triangulateSubdiagonal(A, B, Q, blockSizes);
  const combinations = scaleSides(scales, triangulateInputs(B, rank), null);
  const idleCount = B.cols - rank;
  return {
    A,
    B: columnRange(B, idleCount),
    blockSizes,
    poles,
    inputs: columnRange(combinations, idleCount),
    idleInputs: columnRange(combinations, 0, idleCount),
    coordinates: transposeTimes(Q, coordinates),
  };
}

/**
 * The same problem, with redundant inputs sharing the work so that the gain is least in the model's
 * units.
 */
export function withLeastInputs(problem: PlacementProblem): PlacementProblem {
  const { inputs, idleInputs } = problem;
  if (idleInputs.cols === 0) return problem;
  const { Q } = qr(idleInputs);
  return { ...problem, inputs: subtract(inputs, multiply(Q, transposeTimes(Q, inputs))) };
}

/** `coordinates` = R'Q', so that Q'x are these states with the lengths and angles of the model's own. */
export function orthonormalFrame(problem: PlacementProblem): { Q: Matrix; R: Matrix } {
  return qr(transpose(problem.coordinates));
}

/** The problem's gain G, from the model's states to the model's inputs. */
export function modelGain(problem: PlacementProblem, G: Matrix): Matrix {
  return multiply(problem.inputs, G, problem.coordinates);
}
