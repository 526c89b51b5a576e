/**
 * Factors of the Gramians of a stable system, found without forming the Gramians, so that small
 * Hankel values keep their digits. Hammarling, "Numerical solution of the stable, non-negative
 * definite Lyapunov equation", 1982, on the complex Schur form; a sampled system goes through the
 * bilinear map. O(n³). Balance the system first.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { withWorkspace, type Workspace } from '../../../linalg/kernels/workspace';
import { add, column, frobeniusNorm, scale, select, sideBySide, subtract, transpose } from '../../../linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../../../linalg/product';
import { triangularFactor } from '../../../linalg/qr';
import { complexSchur, realSchur, triangularize, type Schur } from '../../../linalg/schur';
import { adjointSchur, shiftedSolver } from '../../../linalg/shifted-triangular';
import { EPSILON, type ComplexMatrix, type Matrix } from '../../../linalg/types';
import { indices, norm, sum } from '../../../linalg/vector';
import type { System } from '../../../models/system';
import { solveSchurSylvester } from '../../../numerics/equations/sylvester';
import { toContinuous } from '../discretization/bilinear';

/** A column this far below the whole factor is far below its rounding errors, and only costs time. */
const NEGLIGIBLE = 1e-24;

/** The upper triangular U with T UU^H + UU^H T^H + BB^H = 0, column by column from the last. Overwrites B. */
function triangularSolution(T: ComplexMatrix, B: ComplexMatrix, space: Workspace): ComplexMatrix {
  const n = T.rows;
  const U = complexMatrix.zeros(n);
  const solve = shiftedSolver(T, space);
  const floor = 1e-100 * complexMatrix.frobeniusNorm(B);
  for (let k = n - 1; k >= 0; k--) {
    const b = complexMatrix.block(B, k, k + 1);
    const pole = complexMatrix.entry(T, k, k);
    const length = complexMatrix.frobeniusNorm(b);
    if (length <= floor) continue;
    const t = length / Math.sqrt(-2 * pole.re);
    const u = complexMatrix.column(U, k);
    subtractMultiple(u, complexMatrix.column(T, k), t, 0, k);
    for (let j = 0; j < B.cols; j++) subtractMultiple(u, complexMatrix.column(B, j), b.re[j] / t, -b.im[j] / t, k);
    solve(complex.conjugate(pole), u, k);
    for (let j = 0; j < B.cols; j++) subtractMultiple(complexMatrix.column(B, j), u, b.re[j] / t, b.im[j] / t, k);
    u.re[k] = t;
  }
  return U;
}

/** y -= (a + ib) x, on the first `count` entries. */
function subtractMultiple(y: ComplexMatrix, x: ComplexMatrix, a: number, b: number, count: number): void {
  const { re, im } = y;
  const { re: p, im: q } = x;
  for (let i = 0; i < count; i++) {
    re[i] -= a * p[i] - b * q[i];
    im[i] -= a * q[i] + b * p[i];
  }
}

/** A real L with at most n columns and LL' = P, where AP + PA' + BB' = 0 and A is given by its Schur form. */
function lyapunovFactor({ T, Z }: Schur<ComplexMatrix>, B: Matrix): Matrix {
  const inSchurBasis = complexMatrix.multiply(complexMatrix.adjoint(Z), B);
  const U = withWorkspace((space) => triangularSolution(T, inSchurBasis, space));
  const lengths = complexMatrix.columnNorms(U);
  const floor = NEGLIGIBLE * norm(lengths);
  const columnsOfU = indices(U.cols).filter((j) => lengths[j] > floor);
  const L = complexMatrix.multiply(Z, complexMatrix.select(U, null, columnsOfU));

  // LL^H is real, so it is also [Re L, Im L] times its transpose.
  const parts = sideBySide(complexMatrix.realPart(L), complexMatrix.imaginaryPart(L));
  const columnsOfParts = indices(parts.cols).filter((j) => norm(column(parts, j)) > floor);
  const wide = select(parts, null, columnsOfParts);
  return wide.cols > wide.rows ? transpose(triangularFactor(transpose(wide))) : wide;
}

export interface GramianFactors {
  /** L with LL' the controllability Gramian. */
  controllabilityFactor: Matrix;
  /** L with LL' the observability Gramian. */
  observabilityFactor: Matrix;
}

function controllabilityFactor(system: System): Matrix {
  const { A, B } = toContinuous(system);
  return lyapunovFactor(complexSchur(A), B);
}

/** `schur` is that of the system's A, if known. */
export function gramianFactors(system: System, schur?: Schur): GramianFactors {
  const { A, B, C } = toContinuous(system);
  const form = schur && !system.dt ? triangularize(schur) : complexSchur(A);
  return {
    controllabilityFactor: lyapunovFactor(form, B),
    observabilityFactor: lyapunovFactor(adjointSchur(form), transpose(C)),
  };
}

/**
 * The H2 norm of a stable system with the controllability Gramian LL'. Feedthrough makes it
 * infinite if continuous.
 */
export function h2Norm(system: System, L: Matrix = controllabilityFactor(system)): number {
  const feedthrough = frobeniusNorm(system.D);
  if (!system.dt && feedthrough > 0) return Infinity;
  return Math.hypot(frobeniusNorm(multiply(system.C, L)), feedthrough);
}

/** As `h2Norm`, from the observability Gramian. `schur` is that of the system's A. */
export function h2NormByObservability(system: System, schur: Schur): number {
  const feedthrough = frobeniusNorm(system.D);
  if (!system.dt && feedthrough > 0) return Infinity;
  const { A, C } = toContinuous(system);
  const { T, Z } = adjointSchur(system.dt ? complexSchur(A) : triangularize(schur));
  const outputs = complexMatrix.adjoint(complexMatrix.multiply(C, Z));
  const U = withWorkspace((space) => triangularSolution(T, outputs, space));
  return Math.hypot(complexMatrix.frobeniusNorm(complexMatrix.multiply(transpose(system.B), Z, U)), feedthrough);
}

/**
 * The trace of the product of the Gramians, which is the sum of the squared Hankel values, with a
 * bound on its rounding. The Gramians are formed whole, by Bartels and Stewart's method, so it
 * shares only `schur` with their factors.
 */
export function squaredHankelSum(system: System, schur: Schur): { value: number; rounding: number } {
  const { A, B, C } = toContinuous(system);
  const { T, Z } = system.dt ? realSchur(A) : schur;
  const gramian = (S: Matrix, F: Matrix): Matrix => solveSchurSylvester(S, S, scale(transposeTimes(F, F), -1), 1, true);
  // Numbered backwards, T' is in Schur form too.
  const backwards = indices(T.rows).reverse();
  const reversed = (X: Matrix): Matrix => select(X, backwards, backwards);
  const P = reversed(gramian(reversed(transpose(T)), select(transposeTimes(B, Z), null, backwards)));
  const Q = gramian(T, multiply(C, Z));
  const terms = P.data.map((value, k) => value * Q.data[k]);
  return { value: sum(terms), rounding: 100 * T.rows * EPSILON * sum(terms.map(Math.abs)) };
}

/** |AP + PA' + BB'|, or |APA' - P + BB'|, for P = LL', relative to the terms that make it. */
export function gramianResidual({ A, B, dt }: System, L: Matrix): number {
  const AL = multiply(A, L);
  const BB = timesTranspose(B, B);
  const ofGramian = dt
    ? subtract(timesTranspose(AL, AL), timesTranspose(L, L))
    : add(timesTranspose(AL, L), timesTranspose(L, AL));
  const lastFactor = dt ? frobeniusNorm(AL) : 2 * frobeniusNorm(L);
  const size = frobeniusNorm(A) * frobeniusNorm(L) * lastFactor + frobeniusNorm(BB);
  return norm(add(ofGramian, BB).data) / (size || 1);
}
