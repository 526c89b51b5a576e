/** Where the poles go when the plant is slightly off and the gain stays. */
import type { Series } from '../../../../figures/view';
import { eigenvalues } from '../../../../linalg/eigen';
import { scaleSides } from '../../../../linalg/matrix';
import { mapEntries } from '../../../../linalg/operations';
import type { Complex, Matrix } from '../../../../linalg/types';
import { indices, vectorOf } from '../../../../linalg/vector';
import { closeLoop } from '../../../../methods/placement/closed-loop';
import type { StudyContext } from '../../../analysis';
import { rootSeries } from '../../../shared/pole-map';

/**
 * Each row of A and each entry of B is off by up to this share of itself. Errors in single entries of A would break the
 * near cancellation within a stiffness matrix, which no real error in a structure does.
 */
const PLANT_ERROR = 0.01;
const MAX_PLANTS = 100;
/** The plants times n³ stay below this, which is about half a second; but there is always one. */
const BUDGET = 3e7;
/** A draft tries this share of the plants, the first ones. */
const DRAFT_SHARE = 0.02;

export const CLOUD_CAPTION = `The dots are the poles with the same gain when each row of A and each entry of B is off by up to ${100 * PLANT_ERROR} %.`;
/** An observer is designed on the transposed plant. */
export const OBSERVER_CLOUD_CAPTION = `The dots are the poles with the same gain when each column of A and each entry of C is off by up to ${100 * PLANT_ERROR} %.`;

export function poleCloud(
  A: Matrix,
  B: Matrix,
  K: Matrix,
  { random, progress, isDraft }: StudyContext,
  isShown: (pole: Complex) => boolean = () => true,
): Series {
  const count = Math.ceil((isDraft ? DRAFT_SHARE : 1) * Math.min(MAX_PLANTS, BUDGET / A.rows ** 3));
  const factor = (): number => 1 + PLANT_ERROR * (2 * random.uniform() - 1);
  const poles = indices(count).flatMap((k) => {
    progress(k / count, 'Trying small plant errors');
    return eigenvalues(
      closeLoop(
        scaleSides(vectorOf(A.rows, factor), A, null),
        mapEntries(B, (value) => value * factor()),
        K,
      ),
    );
  });
  return rootSeries(`Plant ${100 * PLANT_ERROR} % off`, poles.filter(isShown), 'dots');
}
