/** Values of polynomials in several variables, in O(terms × variables) for each point. */
import type { Complex, ComplexVector } from '../../linalg/types';
import { degreeOf, type Basis, type Multivariate } from './polynomial';

/** The basis functions of one variable, from degree 0. */
export function basisValues({ re: x, im: y }: Complex, degree: number, basis: Basis): { re: number[]; im: number[] } {
  const [re, im] = [[1], [0]];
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
  return {
    values(point) {
      const tables = point.map((x) => basisValues(x, degree, basis));
      const totals = { re: new Float64Array(polynomials.length), im: new Float64Array(polynomials.length) };
      polynomials.forEach(({ terms }, i) => {
        for (const { exponents, coefficient } of terms) {
          let { re, im } = coefficient;
          for (let j = 0; j < tables.length; j++) {
            const k = exponents[j];
            if (k === 0) continue;
            const next = re * tables[j].re[k] - im * tables[j].im[k];
            im = re * tables[j].im[k] + im * tables[j].re[k];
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
        return re.map((a, k) => Math.max(Math.hypot(a, im[k]), basis === 'monomial' ? floor ** k : floor));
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
