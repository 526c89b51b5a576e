/** A part of a large structure's spectrum: its lowest poles, and those around some further points. */
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import * as sparse from '../../../linalg/sparse/matrix';
import { SparsePolynomial } from '../../../linalg/sparse/nearest-eigenvalues';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';

export interface Survey {
  polynomial: SparsePolynomial;
  /** Each pair side by side, its upper member first. */
  values: Complex[];
  /** A column for each pole. Both members of a pair hold the upper one's shape. */
  shapes: ComplexMatrix[];
}

/** Poles found around each point that the lowest do not cover. */
const NEIGHBOURS = 4;
/** Two searches give one pole to within this share of its size. */
const AGREEMENT = 1e-8;

/** Finds the `lowest` poles, and for each of the `points` at least the pole nearest to it. */
export function surveyPoles(
  { K, C, M }: SecondOrderModel,
  lowest: number,
  points: readonly Complex[],
  random: Random,
): Survey {
  const polynomial = new SparsePolynomial([K, C ?? sparse.empty(M.rows), M]);
  const survey: Survey = { polynomial, values: [], shapes: [] };
  // Every pole in these discs is known.
  const discs: { centre: Complex; radius: number }[] = [];
  const isKnown = (point: Complex, margin: number): boolean =>
    discs.some(({ centre, radius }) => complex.distance(point, centre) + margin <= radius);
  const search = (centre: Complex, count: number): void => {
    const { values, vectors } = polynomial.nearest(centre, count, { random });
    values.forEach((value, k) => {
      const slack = AGREEMENT * complex.abs(value);
      const isReal = Math.abs(value.im) <= (centre.im === 0 ? 0 : slack);
      if ((value.im < 0 && !isReal) || isKnown(value, -slack)) return;
      for (const member of isReal ? [complex.of(value.re)] : [value, complex.conjugate(value)]) {
        survey.values.push(member);
        survey.shapes.push(complexMatrix.column(vectors, k));
      }
    });
    discs.push({ centre, radius: maximum(values.map((value) => complex.distance(value, centre))) });
  };
  search(complex.of(0), lowest);
  for (const point of points.filter(({ im }) => im >= 0)) {
    const miss = minimum(survey.values.map((value) => complex.distance(value, point)));
    const repeats = points.filter((other) => complex.distance(other, point) <= AGREEMENT * complex.abs(point)).length;
    if (!isKnown(point, miss)) search(point, NEIGHBOURS + repeats);
  }
  return survey;
}
