/**
 * The Riccati equation in closed form at any time, from the growing and the decaying half of its Hamiltonian matrix.
 * Yoo (1974), §3.2 and §4.4. The paper's (3.25) overflows; here only decaying factors F(τ) = exp(-H₁τ) occur. O(n³) a
 * time, however long the horizon.
 */
import { refuse } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import { factorLU, inverse, solve } from '../../../linalg/lu';
import { add, block, identity, scale, shift, sideBySide, subtract, transpose } from '../../../linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../../../linalg/product';
import { semidefiniteFactor } from '../../../linalg/semidefinite';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import { propagator } from '../../../numerics/exponential';
import { matrixSign, projectorBasis } from '../../../numerics/matrix-sign';
import { findUnstabilizable } from '../../dynamics/realization/hidden-modes';
import { describePole } from '../../dynamics/roots/describe-pole';
import { instability } from '../../dynamics/roots/poles';
import { hamiltonian, quotient, type Horizon, type Solver } from './problem';

/**
 * Nearer to the boundary than this, the two halves cannot be parted accurately. In continuous time it is a share of the
 * eigenvalue, and beside it one of the largest, so that the unit of time does not matter.
 */
const BOUNDARY = { sampled: 1e-6, own: 1e-7, largest: 1e-13 };

function isOnBoundary(value: Complex, all: readonly Complex[], dt?: number): boolean {
  const margin = dt
    ? BOUNDARY.sampled
    : BOUNDARY.own * complex.abs(value) + BOUNDARY.largest * maximum(all.map(complex.abs));
  return Math.abs(instability(value, dt)) <= margin;
}

function refuseSign(cause: string): never {
  refuse(
    'no-solution',
    `The method sign cannot be used: ${cause}. The method stepping takes such a problem.`,
    'options.method',
  );
}

/** `dual` words the refusals for the filter. */
function requireSplittable(problem: Horizon, dual: boolean): { H: Matrix; slowest: number } {
  const { A, B, Q, dt } = problem;
  if (dt && factorLU(A).reciprocalCondition() < 1e-12) refuseSign('the sampled A is singular');
  const faults = dual
    ? ['detectable from the outputs', 'stabilizable by the noise']
    : ['stabilizable', 'detectable through Q'];
  [findUnstabilizable(A, B, dt), findUnstabilizable(transpose(A), semidefiniteFactor(Q) ?? Q, dt)].forEach(
    ({ stuck, poles }, k) => {
      if (!stuck) return;
      const where = isOnBoundary(stuck, poles, dt) ? ' on the stability boundary' : '';
      refuseSign(`the model is not ${faults[k]}, because of ${describePole(stuck, dt)}${where}`);
    },
  );
  const H = hamiltonian(problem);
  const values = eigenvalues(H);
  if (values.some((value) => isOnBoundary(value, values, dt)))
    refuseSign('the Hamiltonian has eigenvalues on the stability boundary');
  return { H, slowest: minimum(values.map((value) => Math.abs(instability(value, dt)))) };
}

export interface SignSolution {
  solver: Solver;
  iterations: number;
  /** [U S], with HU = U H₁. */
  V: Matrix;
  H1: Matrix;
  /** The least rate of decay, in 1/s or for each step. */
  slowest: number;
}

export function solveBySign(problem: Horizon, dual: boolean): SignSolution {
  const { A, Qf, dt } = problem;
  const n = A.rows;
  const { H, slowest } = requireSplittable(problem, dual);
  const { sign, iterations } = matrixSign(dt ? solve(shift(H, 1), shift(H, -1)) : H);
  const [U, decaying] = [0.5, -0.5].map((half) =>
    projectorBasis(shift(scale(complexMatrix.realPart(sign), half), 0.5)),
  );
  if (U.cols !== n || decaying.cols !== n) refuseSign('the Hamiltonian has eigenvalues on the stability boundary');
  const top = (X: Matrix): Matrix => block(X, 0, n);
  const bottom = (X: Matrix): Matrix => block(X, n, 2 * n);
  // Scaled so that H acts on S as the adjoint of H₁'s inverse flow.
  const S = multiply(
    decaying,
    inverse(subtract(transposeTimes(top(U), bottom(decaying)), transposeTimes(bottom(U), top(decaying)))),
  );
  const H1 = transposeTimes(U, multiply(H, U));
  const misfit = (X: Matrix): Matrix => subtract(bottom(X), multiply(Qf, top(X)));
  const end = factorLU(misfit(U));
  if (end.reciprocalCondition() < 1e3 * EPSILON) refuseSign('the final weight makes its closed form singular');
  const N = scale(end.solve(misfit(S)), -1);
  const advance = propagator(dt ? inverse(H1) : scale(H1, -1), Boolean(dt));
  const solver: Solver = (instants, x0) => {
    const Z = instants.map(({ remaining }) => {
      const F = advance(identity(n), remaining);
      return add(multiply(U, timesTranspose(multiply(F, N), F)), S);
    });
    const start = x0 && solve(top(Z[0]), x0);
    return {
      P: Z.map((value, k) => (instants[k].remaining === 0 ? Qf : quotient(top(value), bottom(value)))),
      x:
        start &&
        instants.map(({ elapsed }, k) => multiply(top(Z[k]), transposeTimes(advance(identity(n), elapsed), start))),
    };
  };
  return { solver, iterations, V: sideBySide(U, S), H1, slowest };
}
