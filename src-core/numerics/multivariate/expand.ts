/** Multiplies a formula out into a polynomial. What is no polynomial, or too large a one, is refused at its place. */
import { refuse } from '../../base/errors';
import * as complex from '../../linalg/complex';
import type { Complex } from '../../linalg/types';
import { parseEquation, refuseFormula, refuseUnknownName, type Expression } from '../formula/parse';
import {
  constant,
  degreeOf,
  mapCoefficients,
  productOf,
  scaled,
  sumOf,
  variable,
  type Basis,
  type Multivariate,
} from './polynomial';

/** `products` counts pairs of terms multiplied in one formula: a few seconds' work. */
export const EXPANSION_LIMITS = { degree: 1000, terms: 100_000, products: 3_000_000 } as const;

export interface PolynomialScope {
  /** A name such as `conj(z)` lets that call stand as a variable of its own. */
  variables: readonly string[];
  /** Beside `pi` and `i`, which they and the variables hide. */
  parameters?: Readonly<Record<string, number>>;
  basis?: Basis;
  /** Where the formula stands, for a refusal: `model.equations.0`. */
  field?: string;
}

/** Barring cancellation, powers of r distinct variables give the k-th power of their sum C(r + k - 1, k) terms. */
function leastTermsOfPower({ terms }: Multivariate, k: number): number {
  const pure = terms.filter(({ exponents }) => exponents.filter(Boolean).length <= 1);
  const r = new Set(pure.map(({ exponents }) => exponents.findIndex(Boolean))).size;
  let count = 1;
  for (let j = 1; j < r; j++) count = (count * (k + j)) / j;
  return count;
}

/** A formula, or an equation as its left side less its right. `T(k, x)` is the Chebyshev polynomial. */
export function expandFormula(
  text: string,
  { variables, parameters = {}, basis, field }: PolynomialScope,
): Multivariate {
  const known = new Map([
    ['pi', complex.of(Math.PI)],
    ['i', complex.of(0, 1)],
  ]);
  for (const [name, value] of Object.entries(parameters)) known.set(name, complex.of(value));
  const number = (value: Complex): Multivariate => constant(variables.length, value, basis);
  const one = number(complex.of(1));
  const reject = (at: number, cause: string): never =>
    refuseFormula(text, at, `This is not a polynomial: ${cause}`, field);
  const chebyshevSeries = new Map<string, Multivariate[]>();
  let products = 0;

  function requireAtMost(count: number, limit: keyof typeof EXPANSION_LIMITS): void {
    if (count <= EXPANSION_LIMITS[limit]) return;
    const what = {
      degree: 'its degree passes',
      terms: 'its terms number more than',
      products: 'its products number more than',
    };
    refuse(
      'too-large',
      `The polynomial is too large to multiply out: ${what[limit]} ${EXPANSION_LIMITS[limit]}.`,
      field,
    );
  }

  function times(p: Multivariate, q: Multivariate): Multivariate {
    requireAtMost(degreeOf(p) + degreeOf(q), 'degree');
    const spread = basis === 'chebyshev' ? 2 ** Math.min(variables.length, degreeOf(p), degreeOf(q)) : 1;
    requireAtMost((products += spread * p.terms.length * q.terms.length), 'products');
    const product = productOf(p, q);
    requireAtMost(product.terms.length, 'terms');
    return product;
  }

  function valueOf(node: Expression, role: string): Complex {
    const p = expand(node);
    if (degreeOf(p) > 0) reject(node.at, `${role} holds a variable`);
    return p.terms[0]?.coefficient ?? complex.of(0);
  }

  const isWhole = ({ re, im }: Complex): boolean => im === 0 && re >= 0 && Number.isInteger(re);

  function power(node: Expression & { type: 'power' }): Multivariate {
    const base = expand(node.base);
    const k = valueOf(node.exponent, 'an exponent');
    if (degreeOf(base) === 0) {
      const b = base.terms[0]?.coefficient ?? complex.of(0);
      if (b.im === 0 && k.im === 0 && (b.re >= 0 || Number.isInteger(k.re))) return number(complex.of(b.re ** k.re));
      if (!isWhole(k) || k.re > EXPANSION_LIMITS.degree)
        return number(complex.exp(complex.multiply(k, complex.log(b))));
    }
    if (!isWhole(k)) reject(node.at, 'a variable has a negative or fractional power');
    requireAtMost(k.re * degreeOf(base), 'degree');
    if (
      base.basis === 'monomial' &&
      base.terms.length === 1 &&
      complex.distance(base.terms[0].coefficient, complex.of(1)) === 0
    )
      return { ...base, terms: [{ ...base.terms[0], exponents: base.terms[0].exponents.map((e) => e * k.re) }] };
    requireAtMost(leastTermsOfPower(base, k.re), 'terms');
    let result = k.re > 0 ? base : one;
    for (let j = 1; j < k.re; j++) result = times(result, base);
    return result;
  }

  function call({ name, operands, at }: Expression & { type: 'call' }): Multivariate {
    if (name === 'conj') {
      const [inner] = operands;
      const index = operands.length === 1 && inner.type === 'name' ? variables.indexOf(`conj(${inner.name})`) : -1;
      if (index < 0) reject(at, 'conj takes only the variable of a system in one variable, unlike the one');
      return variable(variables.length, index, basis);
    }
    if (name !== 'T') reject(at, `it calls the function ${name.slice(0, 40)}`);
    const k = valueOf(operands[0], 'the degree of T(k, x)');
    if (operands.length !== 2 || !isWhole(k)) reject(at, 'T(k, x) needs a whole number k and an argument x');
    requireAtMost(k.re, 'degree');
    const x = expand(operands[1]);
    const key = JSON.stringify(x.terms);
    const T = chebyshevSeries.get(key) ?? [one, x];
    chebyshevSeries.set(key, T);
    while (T.length <= k.re) T.push(sumOf([times(scaled(x, 2), T.at(-1)!), scaled(T.at(-2)!, -1)]));
    return T[k.re];
  }

  function expand(node: Expression): Multivariate {
    switch (node.type) {
      case 'number':
        return number(complex.of(node.value));
      case 'name': {
        if (variables.includes(node.name)) return variable(variables.length, variables.indexOf(node.name), basis);
        if (known.has(node.name)) return number(known.get(node.name)!);
        return refuseUnknownName(text, node, [...variables, ...known.keys()], field);
      }
      case 'sum':
        return sumOf(node.terms.map(({ negated, operand }) => scaled(expand(operand), negated ? -1 : 1)));
      case 'product':
        return node.factors.reduce((product, { inverted, operand }) => {
          if (!inverted) return product === one ? expand(operand) : times(product, expand(operand));
          const divisor = valueOf(operand, 'a divisor');
          if (complex.abs(divisor) === 0) refuseFormula(text, operand.at, 'A divisor is zero', field);
          return mapCoefficients(product, (c) => complex.divide(c, divisor));
        }, one);
      case 'power':
        return power(node);
      case 'call':
        return call(node);
    }
  }

  const [left, right] = parseEquation(text, field);
  const p = right ? sumOf([expand(left), scaled(expand(right), -1)]) : expand(left);
  requireAtMost(p.terms.length, 'terms');
  if (!p.terms.every(({ coefficient }) => Number.isFinite(complex.abs(coefficient))))
    refuseFormula(text, 0, 'A coefficient is not finite in the polynomial that starts', field);
  return p;
}
