/**
 * Simultaneous quasi-diagonalisation (SimQDiag: Limbeck, Algorithms 31 and 32). A sweep visits
 * every plane, and costs O(matrices × order³). The run ends when a whole sweep no longer changes
 * the matrices.
 */
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { factorComplexLU } from '../../../linalg/lu';
import type { ComplexMatrix } from '../../../linalg/types';
import { jointNorm, offDiagonalNorm } from './family';
import { transformPlane } from './plane';

/** A family that nearly commutes settles in far fewer. */
export const DEFAULT_SWEEPS = 500;
/** The relative change by a sweep at which the matrices have settled. */
const SETTLED = 1e-12;

interface SweepSettings {
  /** The first P. */
  start: ComplexMatrix;
  /** Whether the shears and rotations are real, which needs real matrices and a real start. */
  isReal: boolean;
  maxSweeps: number;
}

interface SweptFamily {
  P: ComplexMatrix;
  /** P⁻¹AP for each matrix, computed afresh. */
  transformed: ComplexMatrix[];
  /** The sum of the squares off the diagonals after each sweep. */
  history: number[];
  /** False if the sweeps ran out. */
  converged: boolean;
}

function transformFamily(family: readonly Dense[], P: ComplexMatrix): ComplexMatrix[] {
  const factors = factorComplexLU(P);
  if (!factors.singular) {
    const transformed = family.map((A) => factors.solve(complexMatrix.multiply(A, P)));
    if (Number.isFinite(jointNorm(transformed))) return transformed;
  }
  refuse('singular', 'The matrices are defective: a repeated eigenvalue, or multiple root, lacks an eigenvector.');
}

/** Refuses if P is singular at the start or the end, or the squares of the entries are out of range. */
export function simQDiag(
  family: readonly Dense[],
  { start, isReal, maxSweeps }: SweepSettings,
  context: Context,
): SweptFamily {
  const P = complexMatrix.copy(start);
  const first = transformFamily(family, P);
  const size = jointNorm(first) || 1;
  if (!Number.isFinite(size ** 2 + 1 / size))
    refuse('overflow', 'The squares of the entries are out of range. Change the units.');
  const B = first.map((A) => complexMatrix.scale(A, complex.of(1 / size)));
  const history: number[] = [];
  let converged = false;
  while (!converged && history.length < maxSweeps) {
    const before = B.map(complexMatrix.copy);
    for (let q = 1; q < P.rows; q++) {
      context.progress((q / P.rows) ** 2, `Sweep ${history.length + 1}`);
      for (let p = 0; p < q; p++) transformPlane(B, P, p, q, isReal);
    }
    history.push((size * offDiagonalNorm(B)) ** 2);
    const change = jointNorm(B.map((A, k) => complexMatrix.subtract(A, before[k])));
    converged = change <= SETTLED * jointNorm(B);
  }
  return { P, transformed: transformFamily(family, P), history, converged };
}
