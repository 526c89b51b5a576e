/** Values of polynomials in several variables, in O(terms × variables) for each point. */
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

export interface Evaluator {
  values(point: readonly Complex[]): ComplexVector;
  /** For each polynomial Σ |c| Π |b(x_j)| over its terms, with each |x_j| of a monomial raised to at least `floor`. */
  termSizes(point: readonly Complex[], floor?: number): Float64Array;
}

/** Prepares polynomials of one basis and one set of variables for evaluation at many points. */
export function createEvaluator(polynomials: readonly Multivariate[]): Evaluator {
  const basis = polynomials[0]?.basis ?? 'monomial';
  const degree = polynomials.reduce((most, p) => Math.max(most, degreeOf(p)), 0);
  const moduli = polynomials.map(({ terms }) => terms.map(({ coefficient: { re, im } }) => Math.hypot(re, im)));
  // For each term: the two parts of its coefficient, how many factors it has, and their places in the table of values.
  const programs = polynomials.map(({ terms }) =>
    Float64Array.from(
      terms.flatMap(({ exponents, coefficient }) => {
        const places = exponents.flatMap((k, j) => (k > 0 ? [2 * (k + j * (degree + 1))] : []));
        return [coefficient.re, coefficient.im, places.length, ...places];
      }),
    ),
  );
  const table = new Float64Array(2 * (degree + 1) * (polynomials[0]?.variableCount ?? 0));
  return {
    values(point) {
      point.forEach((x, j) => {
        const { re, im } = basisValues(x, degree, basis);
        for (let k = 0, at = 2 * j * (degree + 1); k <= degree; k++, at += 2) {
          table[at] = re[k];
          table[at + 1] = im[k];
        }
      });
      const totals = { re: new Float64Array(polynomials.length), im: new Float64Array(polynomials.length) };
      programs.forEach((program, i) => {
        for (let at = 0; at < program.length;) {
          let re = program[at++];
          let im = program[at++];
          for (let left = program[at++]; left > 0; left--) {
            const place = program[at++] | 0;
            const next = re * table[place] - im * table[place + 1];
            im = re * table[place + 1] + im * table[place];
            re = next;
          }
          totals.re[i] += re;
          totals.im[i] += im;
        }
      });
      return totals;
    },
    termSizes(point, floor = 0) {
      const tables = point.map((x) => {
        const { re, im } = basisValues(x, degree, basis);
        if (basis === 'chebyshev') return re.map((a, k) => Math.max(Math.hypot(a, im[k]), floor));
        const size = Math.max(Math.hypot(x.re, x.im), floor);
        for (let k = 1; k <= degree; k++) re[k] = re[k - 1] * size;
        return re;
      });
      return Float64Array.from(polynomials, ({ terms }, i) => {
        let total = 0;
        for (let t = 0; t < terms.length; t++) {
          let size = moduli[i][t];
          for (let j = 0; j < tables.length; j++) size *= tables[j][terms[t].exponents[j]];
          total += size;
        }
        return total;
      });
    },
  };
}

export function evaluate(p: Multivariate, point: readonly Complex[]): Complex {
  const { re, im } = createEvaluator([p]).values(point);
  return { re: re[0], im: im[0] };
}
