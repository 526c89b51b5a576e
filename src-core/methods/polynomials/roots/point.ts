/** Points of Cⁿ, and the roots that the solvers find among them. */
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { sum } from '../../../linalg/vector';

export type ComplexPoint = Complex[];

export interface PolynomialRoot {
  point: ComplexPoint;
  multiplicity: number;
  /** For `multiresultant`: whether the paper's own scans proposed it. */
  foundByScan?: boolean;
}

/** What every solver gives back. */
export interface FoundRoots<Details = object> {
  /** In the balanced variables. */
  roots: PolynomialRoot[];
  details: Details;
  warnings: string[];
}

/** A point beyond this size, in the balanced variables, cannot be told from one at infinity. */
export const NEAR_INFINITY = 1e8;
/** Imaginary parts below this share of a point's size are rounding error. */
const REAL_TOLERANCE = 1e-8;

export const realPoint = (coordinates: readonly number[]): ComplexPoint =>
  coordinates.map((value) => complex.of(value));

export const realCoordinates = (x: ComplexPoint): number[] => x.map(({ re }) => re);

/** Both parts are standard normal. */
export const randomComplex = (random: Random): Complex => complex.of(random.normal(), random.normal());

/** The largest |x_j|, and at least 1. Lengths and distances are relative to it. */
export const pointSize = (x: ComplexPoint): number => x.reduce((most, value) => Math.max(most, complex.abs(value)), 1);

/** Whether each coordinate of x is closer than `distance` to that of y. */
export function areClose(x: ComplexPoint, y: ComplexPoint, distance: number): boolean {
  return x.every((value, j) => (value.re - y[j].re) ** 2 + (value.im - y[j].im) ** 2 < distance ** 2);
}

export function isRealPoint(x: ComplexPoint, tolerance: number = REAL_TOLERANCE): boolean {
  const limit = tolerance * pointSize(x);
  return x.every(({ im }) => Math.abs(im) < limit);
}

/** x + share × step. */
export function addStep(x: ComplexPoint, step: ComplexPoint, share: number = 1): ComplexPoint {
  return x.map((value, j) => complex.add(value, complex.scale(step[j], share)));
}

export function totalMultiplicity(roots: readonly { multiplicity: number }[]): number {
  return sum(roots.map(({ multiplicity }) => multiplicity));
}
