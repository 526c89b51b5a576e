/** The chain as designed, in the slots of the modal equations. */
import { refuseOption } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import { isSymmetric } from '../../../linalg/operations';
import { forEachEntry } from '../../../linalg/sparse/matrix';
import { sizeText, type RealMatrix } from '../../../linalg/types';
import { LINK, slotCount, SLOTS } from './equations';

export interface Prior {
  C: RealMatrix;
  K: RealMatrix;
}

const slotsOf = keptWith((prior: Prior, n: number): Float64Array => {
  const y = new Float64Array(slotCount(n));
  (['C', 'K'] as const).forEach((name, part) => {
    const A = prior[name];
    const field = `prior.${name}`;
    if (A.rows !== n || A.cols !== n)
      refuseOption(field, `${field} has the size ${sizeText(A)}, but there are ${n} masses.`);
    if (!isSymmetric(A)) refuseOption(field, `${field} is not symmetric.`);
    forEachEntry(A, (i, j, value) => {
      if (i === j) y[SLOTS * i + part] = value;
      else if (j === i + 1) y[SLOTS * i + LINK + part] = -value;
      else if (j > i && value !== 0)
        refuseOption(field, `${field} is not tridiagonal: see row ${i + 1}, column ${j + 1}.`);
    });
  });
  return y;
});

export function priorSlots(prior: Prior | undefined, n: number): Float64Array {
  if (!prior) refuseOption('prior', 'smoothing-newton needs a prior: the C and K of the chain as designed.');
  return slotsOf(prior, n);
}
