/** The finite-horizon regulator, of which the filter's covariance is the dual in reversed time. */
import { inverse, solve } from '../../../linalg/lu';
import { add, fromBlocks, scale, symmetricPart, transpose, zeros } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { measurementGain, type Regulator } from '../../../numerics/equations/riccati';

export interface Horizon {
  A: Matrix;
  B: Matrix;
  Q: Matrix;
  R: Matrix;
  /** The weight at the end. */
  Qf: Matrix;
  /** Any sample time; times then count steps. */
  dt?: number;
}

/** Both are given, since either would lose digits as the difference of the other from a long horizon. */
export interface Instant {
  elapsed: number;
  remaining: number;
}

/** One entry an instant. With `x0`, the first instant must be the start. */
export type Solver = (instants: readonly Instant[], x0?: Matrix) => { P: Matrix[]; x?: Matrix[] };

/** The same weights without an end. */
export function steadyProblem(problem: Horizon): Regulator {
  return { ...problem, N: zeros(problem.B.rows, problem.B.cols), sampled: Boolean(problem.dt) };
}

export const controlCost = ({ B, R }: Horizon): Matrix => symmetricPart(multiply(B, solve(R, transpose(B))));

/** For the filter's problem, whose B is C': the transpose of the gain L at the covariance P. */
export function filterGain({ B, R, dt }: Horizon, P: Matrix): Matrix {
  return transpose(measurementGain(transpose(B), R, P, Boolean(dt)));
}

/** Yoo's (3.5a), or in discrete time (4.8a), which needs an invertible A. */
export function hamiltonian(problem: Horizon): Matrix {
  const { A, Q, dt } = problem;
  const G = controlCost(problem);
  if (!dt)
    return fromBlocks([
      [A, scale(G, -1)],
      [scale(Q, -1), scale(transpose(A), -1)],
    ]);
  const F = transpose(inverse(A));
  return fromBlocks([
    [add(A, multiply(G, F, Q)), scale(multiply(G, F), -1)],
    [scale(multiply(F, Q), -1), F],
  ]);
}

/** Z₂Z₁⁻¹, which is symmetric. */
export function quotient(Z1: Matrix, Z2: Matrix): Matrix {
  return symmetricPart(solve(transpose(Z1), transpose(Z2)));
}
