/**
 * The matrix sign function, which is +1 on the invariant subspace of the right half-plane and -1 on
 * that of the left.
 *
 * No eigenvalue may lie on the imaginary axis. It stops one step after the relative change is
 * within `TOLERANCE`, or when it stalls at rounding, and otherwise refuses.
 *
 * Newton's X ← (X + X⁻¹)/2, as in Yoo, "Development of a numerical algorithm for uncoupling
 * constant coefficient state equations of control theory", 1974, (A.3), whose test on the trace
 * would fire at once on a Hamiltonian matrix. Scaling by |det X|^(-1/n) halves the steps. 2n³
 * operations a step.
 */
import { refuse } from '../base/errors';
import * as complex from '../linalg/complex';
import * as complexMatrix from '../linalg/complex-matrix';
import { factorComplexLU, factorLU } from '../linalg/lu';
import { add, columnRange, diagonal, identity, scale } from '../linalg/matrix';
import { pivotedQR } from '../linalg/qr';
import type { ComplexMatrix, Matrix } from '../linalg/types';
import { sum } from '../linalg/vector';

/** Convergence is quadratic, so one more step reaches rounding. */
const TOLERANCE = 1e-9;
/**
 * With an ill-conditioned sign the change stalls above the tolerance; below this, a step that gains
 * nothing ends it.
 */
const STALLED = 1e-4;
/** An eigenvalue on the axis would keep the iteration going for ever. */
const MAX_ITERATIONS = 100;

function realStep(X: Matrix): Matrix | null {
  const factors = factorLU(X);
  if (factors.singular) return null;
  const mu = Math.exp(-factors.logDeterminant() / X.rows);
  return add(scale(X, mu / 2), factors.inverse(), 1 / (2 * mu));
}

function complexStep(X: ComplexMatrix): ComplexMatrix | null {
  const factors = factorComplexLU(X);
  if (factors.singular) return null;
  const mu = Math.exp(-factors.logDeterminant() / X.rows);
  const inverse = factors.solve(identity(X.rows));
  return complexMatrix.add(complexMatrix.scale(X, complex.of(mu / 2)), inverse, 1 / (2 * mu));
}

function relativeChange(next: complexMatrix.Dense, X: complexMatrix.Dense): number {
  const areReal = 'data' in next && 'data' in X;
  const difference = areReal ? add(next, X, -1) : complexMatrix.subtract(next, X);
  return complexMatrix.frobeniusNorm(difference) / (complexMatrix.frobeniusNorm(next) || 1);
}

/** A real matrix has a real sign. */
export function matrixSign(A: complexMatrix.Dense): { sign: complexMatrix.Dense; iterations: number } {
  let X = A;
  let previousChange = Infinity;
  for (let iterations = 1; iterations <= MAX_ITERATIONS; iterations++) {
    const next = 'im' in X ? complexStep(X) : realStep(X);
    if (!next) break;
    const change = relativeChange(next, X);
    const hasStalled = previousChange < STALLED && change >= previousChange;
    if (previousChange <= TOLERANCE || hasStalled) return { sign: next, iterations };
    X = next;
    previousChange = change;
  }
  refuse(
    'not-converged',
    'The sign iteration did not converge: a pole lies too near the cut or boundary that it has to split at.',
  );
}

/** An orthonormal basis of a projector's range, whose rank is its trace. */
export function projectorBasis(P: Matrix): Matrix {
  const rank = Math.max(0, Math.round(sum(diagonal(P))));
  return columnRange(pivotedQR(P).Q, 0, rank);
}
