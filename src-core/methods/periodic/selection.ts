/** Which eigenvalues of a chain or a ring are wanted. */
import { refuseOption } from '../../base/errors';

/** `count` rising eigenvalues from index `first` on, where 0 is the smallest. */
export interface EigenvalueRange {
  first: number;
  count: number;
}

/** Among n eigenvalues. Without a count, all from the first on. */
export function selectRange(
  n: number,
  { first, count = n - first }: { first: number; count?: number },
): EigenvalueRange {
  const message = `The selection (first and count) goes beyond the ${n} eigenvalues of the model.`;
  if (first >= n) refuseOption('first', message);
  if (first + count > n) refuseOption('count', message);
  return { first, count };
}
