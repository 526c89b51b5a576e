import { symmetricEigen } from './eigen';
import { columnRange, diagonal, scaleSides } from './matrix';
import { scaleSymmetrically } from './operations';
import { EPSILON, type Matrix } from './types';
import { maxAbs } from './vector';

/**
 * F of full column rank with FF' = S, for a symmetric S; null unless S is positive semidefinite. Each coordinate is
 * judged at its own scale, the diagonal of `reference`: pass the larger term if S is a difference. O(n³).
 */
export function semidefiniteFactor(S: Matrix, reference: Matrix = S): Matrix | null {
  const largest = maxAbs(reference.data) || maxAbs(S.data) || 1;
  const sizes = diagonal(reference).map((value) => Math.sqrt(value > 0 ? value : largest));
  const { values, vectors } = symmetricEigen(
    scaleSymmetrically(
      S,
      sizes.map((size) => 1 / size),
    ),
  );
  // Typed weights are rounded, so a slightly negative eigenvalue is forgiven.
  if (values[0] < -1e-10 * Math.max(1, maxAbs(values))) return null;
  const first = values.filter((value) => value <= 10 * S.rows * EPSILON).length;
  return scaleSides(sizes, columnRange(vectors, first), values.slice(first).map(Math.sqrt));
}
