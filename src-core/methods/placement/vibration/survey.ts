/** A part of a large structure's spectrum: its lowest poles, and those around some further points. */
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import * as sparse from '../../../linalg/sparse/matrix';
import { SparsePolynomial } from '../../../linalg/sparse/nearest-eigenvalues';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';

export interface PoleSurvey {
  polynomial: SparsePolynomial;
  /** Each pair side by side, its upper member first. */
  values: Complex[];
  /** A column for each pole. Both members of a pair hold the upper one's shape. */
  shapes: ComplexMatrix[];
}

/** Poles found around each point that the lowest do not cover. */
const NEIGHBOURS = 4;
/** Two searches give one pole to within this share of its size. */
const SAME_POLE = 1e-8;

/** Finds the `lowest` poles, and for each of the `points` at least the pole nearest to it. */
export function surveyPoles(
  { K, C, M }: SecondOrderModel,
  lowest: number,
  points: readonly Complex[],
  random: Random,
): PoleSurvey {
  const polynomial = new SparsePolynomial([K, C ?? sparse.empty(M.rows), M]);
  const survey: PoleSurvey = { polynomial, values: [], shapes: [] };
  // Every pole in these discs is known.
  const discs: { centre: Complex; radius: number }[] = [];
  const isKnown = (point: Complex, margin: number): boolean =>
    discs.some(({ centre, radius }) => complex.distance(point, centre) + margin <= radius);

  function record(value: Complex, shape: ComplexMatrix, isReal: boolean): void {
    const members = isReal ? [complex.of(value.re)] : [value, complex.conjugate(value)];
    for (const member of members) {
      survey.values.push(member);
      survey.shapes.push(shape);
    }
  }

  function search(centre: Complex, count: number): void {
    const { values, vectors } = polynomial.nearest(centre, count, { random });
    values.forEach((value, k) => {
      const slack = SAME_POLE * complex.abs(value);
      // A search from a real point works in real arithmetic, so its real poles are exactly real.
      const isReal = Math.abs(value.im) <= (centre.im === 0 ? 0 : slack);
      const isLowerMember = value.im < 0 && !isReal;
      if (!isLowerMember && !isKnown(value, -slack)) record(value, complexMatrix.column(vectors, k), isReal);
    });
    discs.push({ centre, radius: maximum(values.map((value) => complex.distance(value, centre))) });
  }

  search(complex.of(0), lowest);
  for (const point of points.filter(({ im }) => im >= 0)) {
    const nearest = minimum(survey.values.map((value) => complex.distance(value, point)));
    if (isKnown(point, nearest)) continue;
    const copies = points.filter((other) => complex.distance(other, point) <= SAME_POLE * complex.abs(point));
    search(point, NEIGHBOURS + copies.length);
  }
  return survey;
}
