/** Tests of a singular value decomposition, in O(mn). */
import { frobeniusNorm, type Dense } from '../complex-matrix';
import { zeros } from '../matrix';
import type { SVD } from '../svd';
import { norm } from '../vector';
import { act, bounded, distance, keepsLength, probe, toleranceFor, weighted } from './probe';

const areFalling = (values: Float64Array): boolean => values.every((value, k) => value >= (values[k + 1] ?? 0));

/** Σσ² = ‖A‖²_F. That vouches for the large values; the small ones hardly enter it. */
export function areSingularValues(A: Dense, values: Float64Array): boolean {
  const size = bounded(frobeniusNorm(A));
  const miss = Math.abs(bounded(norm(values)) - size);
  return areFalling(values) && miss <= toleranceFor(Math.max(A.rows, A.cols)) * size;
}

/** U and V keep lengths, and AV = UΣ; for a wide matrix, where V need not be square, A^H U = VΣ. */
export function isSvd(A: Dense, { U, values, V }: SVD<Dense>): boolean {
  const isWide = A.rows < A.cols;
  const square = isWide ? U : V;
  const long = isWide ? V : U;
  const size = bounded(norm(values));
  const x = probe(values.length, size);
  const turned = act(square, x);
  const stretched = zeros(long.cols, 1);
  stretched.data.set(weighted(x, values).data);
  const miss = distance(act(A, turned, isWide), act(long, stretched));
  const y = probe(long.cols, 1);
  return (
    areFalling(values) &&
    miss <= toleranceFor(long.rows) * (size * frobeniusNorm(x)) &&
    keepsLength(x, turned) &&
    keepsLength(y, act(long, y))
  );
}
