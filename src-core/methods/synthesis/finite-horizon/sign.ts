/**
 * The Riccati equation in closed form at any time, from the growing and the decaying half of its
 * Hamiltonian matrix, which the matrix sign function parts.
 *
 * Needs a stabilizable and detectable problem, in discrete time an invertible A, and no Hamiltonian
 * eigenvalue within `BOUNDARY` of the stability boundary; refuses any other. Returns a solver whose
 * cost does not depend on the horizon. Over a short horizon it can lose digits.
 *
 * Yoo, "Development of a numerical algorithm for uncoupling constant coefficient state equations of
 * control theory", 1974, §3.2 and §4.4. Its (3.25) overflows; here only decaying factors
 * F(τ) = exp(-H₁τ) occur. O(n³) a time.
 */
import { refuse } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import { factorLU, inverse, solve } from '../../../linalg/lu';
import { add, identity, scale, shift, sideBySide, subtract, symmetricPart, transpose } from '../../../linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../../../linalg/product';
import { semidefiniteFactor } from '../../../linalg/semidefinite';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import { propagator } from '../../../numerics/exponential';
import { matrixSign, projectorBasis } from '../../../numerics/matrix-sign';
import { findUnstabilizable } from '../../dynamics/realization/hidden-modes';
import { describePole } from '../../dynamics/roots/describe-pole';
import { instability } from '../../dynamics/roots/poles';
import type { Wording } from '../wording';
import {
  costateRows,
  hamiltonian,
  stateRows,
  symplecticProduct,
  type HorizonProblem,
  type HorizonSolver,
} from './problem';

export interface ClosedForm {
  solver: HorizonSolver;
  /** Of the sign function. */
  iterations: number;
  /** [U S], with HU = U H₁. */
  V: Matrix;
  H1: Matrix;
  /** The least rate of decay, in 1/s or for each step. */
  slowestRate: number;
}

/**
 * Nearer to the boundary than this, the two halves cannot be parted accurately. In continuous time
 * it is a share of the eigenvalue plus one of the largest, so that the unit of time does not
 * matter.
 */
const BOUNDARY = { sampled: 1e-6, ofOwn: 1e-7, ofLargest: 1e-13 };
/** A sampled A with a smaller reciprocal condition leaves its inverse under four digits. */
const SINGULAR_A = 1e-12;
/** The same for the matrix that fits the final weight, with three digits. */
const SINGULAR_END = 1e3 * EPSILON;

const ON_BOUNDARY = 'the Hamiltonian has eigenvalues on the stability boundary';

function isOnBoundary(value: Complex, all: readonly Complex[], dt?: number): boolean {
  const distance = Math.abs(instability(value, dt));
  if (dt) return distance <= BOUNDARY.sampled;
  const largest = maximum(all.map(complex.abs));
  return distance <= BOUNDARY.ofOwn * complex.abs(value) + BOUNDARY.ofLargest * largest;
}

function refuseSign(cause: string): never {
  refuse(
    'no-solution',
    `The method sign cannot be used: ${cause}. The method stepping takes such a problem.`,
    'options.method',
  );
}

/** `property` names, for the refusal, what it means for the model that (A, B) is stabilizable. */
function requireStabilizable(A: Matrix, B: Matrix, dt: number | undefined, property: string): void {
  const { stuck, poles } = findUnstabilizable(A, B, dt);
  if (!stuck) return;
  const where = isOnBoundary(stuck, poles, dt) ? ' on the stability boundary' : '';
  refuseSign(`the model is not ${property}, because of ${describePole(stuck, dt)}${where}`);
}

function splittableHamiltonian(problem: HorizonProblem, wording: Wording): { H: Matrix; slowestRate: number } {
  const { A, B, Q, dt } = problem;
  if (dt && factorLU(A).reciprocalCondition() < SINGULAR_A) refuseSign('the sampled A is singular');
  requireStabilizable(A, B, dt, wording.stabilizable);
  requireStabilizable(transpose(A), semidefiniteFactor(Q) ?? Q, dt, wording.detectable);
  const H = hamiltonian(problem);
  const values = eigenvalues(H);
  if (values.some((value) => isOnBoundary(value, values, dt))) refuseSign(ON_BOUNDARY);
  const rates = values.map((value) => Math.abs(instability(value, dt)));
  return { H, slowestRate: minimum(rates) };
}

/** Bases of the growing half, orthonormal, and of the decaying half, scaled so that U'JS = I. */
function splitHamiltonian(H: Matrix, sampled: boolean): { U: Matrix; S: Matrix; iterations: number } {
  // The bilinear map takes the unit circle to the imaginary axis.
  const { sign, iterations } = matrixSign(sampled ? solve(shift(H, 1), shift(H, -1)) : H);
  const realSign = complexMatrix.realPart(sign);
  const U = projectorBasis(shift(scale(realSign, 0.5), 0.5));
  const decaying = projectorBasis(shift(scale(realSign, -0.5), 0.5));
  const n = H.rows / 2;
  if (U.cols !== n || decaying.cols !== n) refuseSign(ON_BOUNDARY);
  return { U, S: multiply(decaying, inverse(symplecticProduct(U, decaying))), iterations };
}

/** The N for which UN + S meets the end condition, that the costates are Qf times the states. */
function fitFinalWeight(U: Matrix, S: Matrix, Qf: Matrix): Matrix {
  const misfit = (Z: Matrix): Matrix => subtract(costateRows(Z), multiply(Qf, stateRows(Z)));
  const factors = factorLU(misfit(U));
  if (factors.reciprocalCondition() < SINGULAR_END) refuseSign('the final weight makes its closed form singular');
  return scale(factors.solve(misfit(S)), -1);
}

/** The P that takes the states of Z to its costates. */
function costOf(Z: Matrix): Matrix {
  return symmetricPart(solve(transpose(stateRows(Z)), transpose(costateRows(Z))));
}

export function solveBySign(problem: HorizonProblem, wording: Wording): ClosedForm {
  const { A, Qf } = problem;
  const sampled = Boolean(problem.dt);
  const { H, slowestRate } = splittableHamiltonian(problem, wording);
  const { U, S, iterations } = splitHamiltonian(H, sampled);
  const H1 = transposeTimes(U, multiply(H, U));
  const N = fitFinalWeight(U, S, Qf);
  const advance = propagator(sampled ? inverse(H1) : scale(H1, -1), sampled);
  const decayOver = (time: number): Matrix => advance(identity(A.rows), time);

  const solver: HorizonSolver = (instants, x0) => {
    // The columns of Z = U F N F' + S span the optimal states and their costates.
    const Z = instants.map(({ remaining }) => {
      const F = decayOver(remaining);
      return add(multiply(U, timesTranspose(multiply(F, N), F)), S);
    });
    const P = instants.map(({ remaining }, k) => (remaining === 0 ? Qf : costOf(Z[k])));
    if (!x0) return { P };
    const start = solve(stateRows(Z[0]), x0);
    const x = instants.map(({ elapsed }, k) => multiply(stateRows(Z[k]), transposeTimes(decayOver(elapsed), start)));
    return { P, x };
  };
  return { solver, iterations, V: sideBySide(U, S), H1, slowestRate };
}
