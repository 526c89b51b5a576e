/** The chain as designed, in the slots of the modal equations. */
import { refuseOption } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import { isSymmetric } from '../../../linalg/operations';
import { forEachEntry } from '../../../linalg/sparse/matrix';
import { sizeText, type RealMatrix } from '../../../linalg/types';
import { DAMPING, diagonalSlot, linkSlot, slotCount, STIFFNESS, type ChainPart } from './slots';

export interface ChainPrior {
  C: RealMatrix;
  K: RealMatrix;
}

/** Kept with the prior, which belongs to one request, for the run and its checks. */
const slotsOf = keptWith((prior: ChainPrior, n: number): Float64Array => {
  const y = new Float64Array(slotCount(n));

  function enter(A: RealMatrix, part: ChainPart, option: string): void {
    const refuseMatrix = (cause: string): never => refuseOption(option, `${option} ${cause}`);
    if (A.rows !== n || A.cols !== n) refuseMatrix(`has the size ${sizeText(A)}, but there are ${n} masses.`);
    if (!isSymmetric(A)) refuseMatrix('is not symmetric.');
    forEachEntry(A, (i, j, value) => {
      if (j === i) y[diagonalSlot(i, part)] = value;
      else if (j === i + 1) y[linkSlot(i, part)] = -value;
      else if (j > i && value !== 0) refuseMatrix(`is not tridiagonal: see row ${i + 1}, column ${j + 1}.`);
    });
  }

  enter(prior.C, DAMPING, 'prior.C');
  enter(prior.K, STIFFNESS, 'prior.K');
  return y;
});

/**
 * For a chain of n masses. A prior that is missing, or not symmetric and tridiagonal, is refused.
 */
export function priorSlots(prior: ChainPrior | undefined, n: number): Float64Array {
  if (!prior) refuseOption('prior', 'smoothing-newton needs a prior: the C and K of the chain as designed.');
  return slotsOf(prior, n);
}
