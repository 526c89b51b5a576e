/** The finite-horizon regulator, of which a filter's covariance is the dual in reversed time. */
import { inverse, solve } from '../../../linalg/lu';
import { add, block, fromBlocks, scale, subtract, symmetricPart, transpose, zeros } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import type { Regulator } from '../../../numerics/equations/regulator';
import { hamiltonianMatrix } from '../../../numerics/equations/riccati';

/** Minimise x'Qf x at the end plus the integral, or the sum, of x'Qx + u'Ru. R is positive definite. */
export interface HorizonProblem {
  A: Matrix;
  B: Matrix;
  Q: Matrix;
  R: Matrix;
  Qf: Matrix;
  /** Any sample time; times then count steps. */
  dt?: number;
}

/** Both are given, since either would lose digits as the difference of the other from a long horizon. */
export interface Instant {
  elapsed: number;
  remaining: number;
}

/** P at each instant, and from an `x0` the optimal state. The first instant must then be the start. */
export type HorizonSolver = (instants: readonly Instant[], x0?: Matrix) => { P: Matrix[]; x?: Matrix[] };

/** What going back in time from a known P gives. */
export interface BackwardStep {
  /** At the earlier time. */
  P: Matrix;
  /** From the optimal state at the earlier time to that at the later. */
  transition: Matrix;
}

/** P at each of the times to go. */
export function costsAt(solver: HorizonSolver, timesToGo: Iterable<number>): Matrix[] {
  return solver(Array.from(timesToGo, (remaining) => ({ remaining, elapsed: 0 }))).P;
}

/** The same weights without an end. */
export function steadyProblem(problem: HorizonProblem): Regulator {
  return { ...problem, N: zeros(problem.B.rows, problem.B.cols), sampled: Boolean(problem.dt) };
}

/** G = BR⁻¹B', the weight of the Riccati equation's quadratic term. */
export function quadraticWeight({ B, R }: HorizonProblem): Matrix {
  return symmetricPart(multiply(B, solve(R, transpose(B))));
}

/** Yoo's (3.5a), or in discrete time (4.8a), which needs an invertible A. */
export function hamiltonian(problem: HorizonProblem): Matrix {
  const { A, Q, dt } = problem;
  const G = quadraticWeight(problem);
  if (!dt) return hamiltonianMatrix(A, G, Q);
  const F = transpose(inverse(A));
  return fromBlocks([
    [add(A, multiply(G, F, Q)), scale(multiply(G, F), -1)],
    [scale(multiply(F, Q), -1), F],
  ]);
}

/** The rows of the states, in a matrix with a row for each state and then each costate. */
export function stateRows(Z: Matrix): Matrix {
  return block(Z, 0, Z.rows / 2);
}

export function costateRows(Z: Matrix): Matrix {
  return block(Z, Z.rows / 2, Z.rows);
}

/** X'JY, the product that the flow of a Hamiltonian matrix preserves. */
export function symplecticProduct(X: Matrix, Y: Matrix): Matrix {
  return subtract(transposeTimes(stateRows(X), costateRows(Y)), transposeTimes(costateRows(X), stateRows(Y)));
}
