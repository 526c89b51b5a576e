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
export interface Problem {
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

/** The answer of a direct method: Q'(A - BG)Q is block triangular, with the poles in its diagonal blocks. */
export interface Deflation {
  G: Matrix;
  Q: Matrix;
}

/** Powers of two that bring each column of B to the given size, so that the inputs' units do not decide a rank. */
export function inputScales(B: Matrix, size: number): Float64Array {
  return vectorOf(B.cols, (j) => powerOfTwo(size / norm(column(B, j))));
}

/** The reflector that folds the entries `from` to `to` of row i into the last of them. */
export function foldingRow(A: Matrix, i: number, from: number, to: number): Reflector {
  return reflectorOf(row(block(A, i, i + 1, from, to + 1), 0), to - from, from);
}

/** Writes the zeros that folding row i has made. */
export function clearFolded(A: Matrix, i: number, { start, v }: Reflector): void {
  for (let j = start; j < start + v.length - 1; j++) A.data[i + j * A.rows] = 0;
}

/**
 * The problem on the controllable part of a staircase, whose blocks are made triangular by RQ from the bottom up (form (4)
 * of Miminis and Roth, 1995). The staircase is that of the states `coordinates` x, with the inputs times `scales`.
 */
export function problemOf(form: Staircase, coordinates: Matrix, scales: Float64Array, poles: Complex[]): Problem {
  const { order, blockSizes } = form;
  const A = block(form.A, 0, order, 0, order);
  const B = block(form.B, 0, order);
  const Q = columnRange(form.Q, 0, order);
  const U = identity(B.cols);
  for (let k = blockSizes.length - 1, bottom = order; k >= 0; bottom -= blockSizes[k--]) {
    const top = bottom - blockSizes[k];
    const driver = k > 0 ? A : B;
    const [left, right] = k > 0 ? [top - blockSizes[k - 1], top] : [0, B.cols];
    for (let i = bottom - 1; i >= top; i--) {
      const P = foldingRow(driver, i, left, right - (bottom - i));
      for (const M of k > 0 ? [A, Q] : [B, U]) reflectColumns(M, P);
      if (k > 0) for (const M of [A, B]) reflectRows(M, P);
      clearFolded(driver, i, P);
    }
  }
  const idle = B.cols - (blockSizes[0] ?? 0);
  const combinations = scaleSides(scales, U, null);
  return {
    A,
    B: columnRange(B, idle),
    blockSizes,
    poles,
    inputs: columnRange(combinations, idle),
    idleInputs: columnRange(combinations, 0, idle),
    coordinates: transposeTimes(Q, coordinates),
  };
}

/** The same problem, with redundant inputs sharing the work so that the gain is least in the model's own units. */
export function withLeastInputs(problem: Problem): Problem {
  if (problem.idleInputs.cols === 0) return problem;
  const { Q } = qr(problem.idleInputs);
  return { ...problem, inputs: subtract(problem.inputs, multiply(Q, transposeTimes(Q, problem.inputs))) };
}

/** `coordinates` = R'Q', so that Q'x are these states with the lengths and angles of the model's own. */
export function frameOf(problem: Problem): { Q: Matrix; R: Matrix } {
  return qr(transpose(problem.coordinates));
}

export function modelGain(problem: Problem, G: Matrix): Matrix {
  return multiply(problem.inputs, G, problem.coordinates);
}
