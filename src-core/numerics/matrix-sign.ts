/**
 * The matrix sign function, which is +1 on the invariant subspace of the right half-plane and -1 on that of the left.
 * Newton's X ← (X + X⁻¹)/2, as in Yoo, "Development of a numerical algorithm for uncoupling constant coefficient state
 * equations of control theory", 1974, (A.3). Scaling by |det X|^(-1/n) halves the steps. 2n³ operations a step.
 */
import { refuse } from '../base/errors';
import * as complex from '../linalg/complex';
import * as complexMatrix from '../linalg/complex-matrix';
import { factorComplexLU, factorLU } from '../linalg/lu';
import { add, columnRange, diagonal, identity, scale } from '../linalg/matrix';
import { pivotedQR } from '../linalg/qr';
import type { Matrix } from '../linalg/types';
import { sum } from '../linalg/vector';

/** On the relative change; convergence is quadratic, so one more step reaches rounding. The paper's trace test would fire at once on a Hamiltonian. */
const TOLERANCE = 1e-9;
/** With an ill-conditioned sign the change stalls above the tolerance; below this, a step that gains nothing ends it. */
const STALLED = 1e-4;
const MAX_ITERATIONS = 100;

type Dense = complexMatrix.Dense;

function newtonStep(X: Dense): Dense | null {
  const factors = 'im' in X ? factorComplexLU(X) : factorLU(X);
  if (factors.singular) return null;
  const mu = Math.exp(-factors.logDeterminant() / X.rows);
  if ('data' in X && 'inverse' in factors) return add(scale(X, mu / 2), factors.inverse(), 1 / (2 * mu));
  const inverse = factors.solve(identity(X.rows));
  return complexMatrix.add(complexMatrix.scale(X, complex.of(mu / 2)), inverse, 1 / (2 * mu));
}

/** No eigenvalue may lie on the imaginary axis. A real matrix has a real sign. */
export function matrixSign(A: Dense): { sign: Dense; iterations: number } {
  const size = complexMatrix.frobeniusNorm;
  let X = A;
  let change = Infinity;
  for (let iterations = 1; iterations <= MAX_ITERATIONS; iterations++) {
    const next = newtonStep(X);
    if (!next) break;
    const latest =
      size('data' in next && 'data' in X ? add(next, X, -1) : complexMatrix.subtract(next, X)) / (size(next) || 1);
    if (change <= TOLERANCE || (change < STALLED && latest >= change)) return { sign: next, iterations };
    [X, change] = [next, latest];
  }
  refuse(
    'not-converged',
    'The sign iteration did not converge: a pole lies too near the cut or boundary that it has to split at.',
  );
}

/** An orthonormal basis of a projector's range, whose rank is its trace. */
export function projectorBasis(P: Matrix): Matrix {
  return columnRange(pivotedQR(P).Q, 0, Math.max(0, Math.round(sum(diagonal(P)))));
}
