/** Values of polynomials in several variables, in O(terms × variables) for each point. */
import * as complex from '../../linalg/complex';
import type { Complex, ComplexVector } from '../../linalg/types';
import { degreeOf, type Basis, type Multivariate } from './polynomial';

/** The basis functions of one variable, from degree 0. */
export function basisValues({ re: x, im: y }: Complex, degree: number, basis: Basis): { re: number[]; im: number[] } {
  const re = [1];
  const im = [0];
  for (let k = 1; k <= degree; k++) {
    const a = x * re[k - 1] - y * im[k - 1];
    const b = x * im[k - 1] + y * re[k - 1];
    const recurs = basis === 'chebyshev' && k > 1;
    re.push(recurs ? 2 * a - re[k - 2] : a);
    im.push(recurs ? 2 * b - im[k - 2] : b);
  }
  return { re, im };
}

/** Their moduli. A Chebyshev polynomial, or the x in a power, counts as at least `floor`. */
function basisSizes(x: Complex, degree: number, basis: Basis, floor: number): number[] {
  if (basis === 'chebyshev') {
    const { re, im } = basisValues(x, degree, basis);
    return re.map((part, k) => Math.max(Math.hypot(part, im[k]), floor));
  }
  const size = Math.max(complex.abs(x), floor);
  const powers = [1];
  for (let k = 1; k <= degree; k++) powers.push(powers[k - 1] * size);
  return powers;
}

/** A point has a coordinate for each variable. No call depends on an earlier one. */
export interface PolynomialEvaluator {
  values(point: readonly Complex[]): ComplexVector;
  /**
   * For each polynomial Σ |c| Π |b(x_j)| over its terms, with each |x_j| of a monomial raised to at
   * least `floor`.
   */
  termSizes(point: readonly Complex[], floor?: number): Float64Array;
}

/**
 * Where the real part of variable j's basis function k stands in a table of values. The imaginary
 * part follows it.
 */
const tablePlace = (j: number, k: number, degree: number): number => 2 * (k + j * (degree + 1));

/**
 * For each term: the two parts of its coefficient, how many factors it has, and their places in the
 * table.
 */
function packTerms({ terms }: Multivariate, degree: number): Float64Array {
  const packed = terms.flatMap(({ exponents, coefficient }) => {
    const places = exponents.flatMap((k, j) => (k > 0 ? [tablePlace(j, k, degree)] : []));
    return [coefficient.re, coefficient.im, places.length, ...places];
  });
  return Float64Array.from(packed);
}

/** Adds a polynomial's packed terms to entry i of `totals`. */
function addTerms(packed: Float64Array, table: Float64Array, totals: ComplexVector, i: number): void {
  let at = 0;
  while (at < packed.length) {
    let re = packed[at];
    let im = packed[at + 1];
    const end = at + 3 + (packed[at + 2] | 0);
    for (at += 3; at < end; at++) {
      const place = packed[at] | 0;
      const next = re * table[place] - im * table[place + 1];
      im = re * table[place + 1] + im * table[place];
      re = next;
    }
    totals.re[i] += re;
    totals.im[i] += im;
  }
}

/** Prepares polynomials of one basis and one set of variables for evaluation at many points. */
export function createEvaluator(polynomials: readonly Multivariate[]): PolynomialEvaluator {
  const basis = polynomials[0]?.basis ?? 'monomial';
  const variableCount = polynomials[0]?.variableCount ?? 0;
  const degree = polynomials.reduce((most, p) => Math.max(most, degreeOf(p)), 0);
  const moduli = polynomials.map(({ terms }) => terms.map(({ coefficient }) => complex.abs(coefficient)));
  const packed = polynomials.map((p) => packTerms(p, degree));
  const table = new Float64Array(2 * (degree + 1) * variableCount);

  function values(point: readonly Complex[]): ComplexVector {
    for (let j = 0; j < point.length; j++) {
      const { re, im } = basisValues(point[j], degree, basis);
      for (let k = 0, at = tablePlace(j, 0, degree); k <= degree; k++, at += 2) {
        table[at] = re[k];
        table[at + 1] = im[k];
      }
    }
    const totals = complex.zeroVector(polynomials.length);
    for (let i = 0; i < packed.length; i++) addTerms(packed[i], table, totals, i);
    return totals;
  }

  function termSizes(point: readonly Complex[], floor: number = 0): Float64Array {
    const sizes = point.map((x) => basisSizes(x, degree, basis, floor));
    return Float64Array.from(polynomials, ({ terms }, i) => {
      let total = 0;
      for (let t = 0; t < terms.length; t++) {
        let size = moduli[i][t];
        for (let j = 0; j < sizes.length; j++) size *= sizes[j][terms[t].exponents[j]];
        total += size;
      }
      return total;
    });
  }

  return { values, termSizes };
}

/** For many points, `createEvaluator` is quicker. */
export function evaluate(p: Multivariate, point: readonly Complex[]): Complex {
  const { re, im } = createEvaluator([p]).values(point);
  return { re: re[0], im: im[0] };
}
