/** Contours of the sum of squares of relations in two variables. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { matrixOf } from '../../../linalg/matrix';
import type { CoordinateBox } from '../../../numerics/multivariate/box';
import { constant, differenceOf } from '../../../numerics/multivariate/polynomial';
import { zeroCurves, type PlaneCurves } from '../../../numerics/multivariate/zero-curves';
import { tabulator } from '../table/tabulate';
import { sumOfSquaresPolynomial, type WeightedRelations } from './minima';

/** The shares of the window that the contours enclose. */
const ENCLOSED = [0.02, 0.08, 0.2, 0.4, 0.6];
/** Along each side of the grid from whose values the levels are taken. */
const PROBES = 40;

export function sumOfSquaresContours(squares: WeightedRelations, window: CoordinateBox): PlaneCurves[] {
  const S = sumOfSquaresPolynomial(squares);
  const probes = matrixOf(PROBES ** 2, 2, (i, k) => {
    const line = k === 0 ? i % PROBES : Math.floor(i / PROBES);
    const [low, high] = window[k];
    return low + (line / (PROBES - 1)) * (high - low);
  });
  const rising = complexMatrix.realPart(tabulator([S])(probes)).data.sort();
  return ENCLOSED.map((share) => {
    const level = rising[Math.floor(share * rising.length)];
    return zeroCurves(differenceOf(S, constant(2, complex.of(level))), window);
  });
}
