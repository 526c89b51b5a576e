/**
 * Multiplies a formula out into a polynomial. What is no polynomial, or too large a one, is refused
 * at its place.
 */
import { refuse } from '../../base/errors';
import * as complex from '../../linalg/complex';
import type { Complex } from '../../linalg/types';
import { parseEquation, refuseFormula, refuseUnknownName, type Expression } from '../formula/parse';
import {
  constant,
  degreeOf,
  differenceOf,
  isBareTerm,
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

const LIMIT_PHRASES = {
  degree: 'its degree passes',
  terms: 'its terms number more than',
  products: 'its products number more than',
};

type NodeOf<Type> = Expression & { type: Type };

const isWhole = ({ re, im }: Complex): boolean => im === 0 && re >= 0 && Number.isInteger(re);
const constantValue = (p: Multivariate): Complex => p.terms[0]?.coefficient ?? complex.of(0);

/**
 * Barring cancellation, powers of r distinct variables give the k-th power of their sum C(r + k -
 * 1, k) terms.
 */
function leastTermsOfPower({ terms }: Multivariate, k: number): number {
  const pure = terms.filter(({ exponents }) => exponents.filter(Boolean).length <= 1);
  const r = new Set(pure.map(({ exponents }) => exponents.findIndex(Boolean))).size;
  let count = 1;
  for (let j = 1; j < r; j++) count = (count * (k + j)) / j;
  return count;
}

/** b^k; undefined where repeated multiplication is possible, and more accurate than the logarithm. */
function powerOfNumber(b: Complex, k: Complex): Complex | undefined {
  const isReal = b.im === 0 && k.im === 0 && (b.re >= 0 || Number.isInteger(k.re));
  if (isReal) return complex.of(b.re ** k.re);
  if (isWhole(k) && k.re <= EXPANSION_LIMITS.degree) return undefined;
  return complex.exp(complex.multiply(k, complex.log(b)));
}

/** The expansion of one formula, which counts its work against the limits. */
class Expansion {
  private readonly constants = new Map([
    ['pi', complex.of(Math.PI)],
    ['i', complex.of(0, 1)],
  ]);
  /** T₀, T₁, ... as far as they are known, for each argument. */
  private readonly chebyshevSeries = new Map<string, Multivariate[]>();
  private readonly one: Multivariate;
  private products = 0;

  constructor(
    private readonly text: string,
    private readonly scope: PolynomialScope,
  ) {
    for (const [name, value] of Object.entries(scope.parameters ?? {})) {
      this.constants.set(name, complex.of(value));
    }
    this.one = this.number(complex.of(1));
  }

  expand(node: Expression): Multivariate {
    switch (node.type) {
      case 'number':
        return this.number(complex.of(node.value));
      case 'name':
        return this.name(node);
      case 'sum':
        return sumOf(node.terms.map(({ negated, operand }) => scaled(this.expand(operand), negated ? -1 : 1)));
      case 'product':
        return this.product(node);
      case 'power':
        return this.power(node);
      case 'call':
        return this.call(node);
    }
  }

  requireAtMost(count: number, limit: keyof typeof EXPANSION_LIMITS): void {
    if (count <= EXPANSION_LIMITS[limit]) return;
    const cause = `${LIMIT_PHRASES[limit]} ${EXPANSION_LIMITS[limit]}`;
    refuse('too-large', `The polynomial is too large to multiply out: ${cause}.`, this.scope.field);
  }

  private reject(at: number, cause: string): never {
    refuseFormula(this.text, at, `This is not a polynomial: ${cause}`, this.scope.field);
  }

  private number(value: Complex): Multivariate {
    return constant(this.scope.variables.length, value, this.scope.basis);
  }

  private variableNamed(name: string): Multivariate | undefined {
    const { variables, basis } = this.scope;
    const index = variables.indexOf(name);
    return index < 0 ? undefined : variable(variables.length, index, basis);
  }

  private name(node: NodeOf<'name'>): Multivariate {
    const named = this.variableNamed(node.name);
    if (named) return named;
    const value = this.constants.get(node.name);
    if (value) return this.number(value);
    const known = [...this.scope.variables, ...this.constants.keys()];
    return refuseUnknownName(this.text, node, known, this.scope.field);
  }

  /** The value of a part that may hold no variable. `role` names that part in the refusal. */
  private numberIn(node: Expression, role: string): Complex {
    const p = this.expand(node);
    if (degreeOf(p) > 0) this.reject(node.at, `${role} holds a variable`);
    return constantValue(p);
  }

  private times(p: Multivariate, q: Multivariate): Multivariate {
    this.requireAtMost(degreeOf(p) + degreeOf(q), 'degree');
    // A product of Chebyshev terms splits in two for each variable that they share.
    const shared = Math.min(p.variableCount, degreeOf(p), degreeOf(q));
    const spread = this.scope.basis === 'chebyshev' ? 2 ** shared : 1;
    this.products += spread * p.terms.length * q.terms.length;
    this.requireAtMost(this.products, 'products');
    const product = productOf(p, q);
    this.requireAtMost(product.terms.length, 'terms');
    return product;
  }

  private product({ factors }: NodeOf<'product'>): Multivariate {
    let product = this.one;
    for (const { inverted, operand } of factors) {
      if (inverted) {
        const divisor = this.numberIn(operand, 'a divisor');
        if (complex.abs(divisor) === 0) refuseFormula(this.text, operand.at, 'A divisor is zero', this.scope.field);
        product = mapCoefficients(product, (c) => complex.divide(c, divisor));
      } else {
        const factor = this.expand(operand);
        product = product === this.one ? factor : this.times(product, factor);
      }
    }
    return product;
  }

  private power(node: NodeOf<'power'>): Multivariate {
    const base = this.expand(node.base);
    const exponent = this.numberIn(node.exponent, 'an exponent');
    const value = degreeOf(base) === 0 ? powerOfNumber(constantValue(base), exponent) : undefined;
    if (value) return this.number(value);
    if (!isWhole(exponent)) this.reject(node.at, 'a variable has a negative or fractional power');
    const k = exponent.re;
    this.requireAtMost(k * degreeOf(base), 'degree');
    if (base.basis === 'monomial' && isBareTerm(base)) {
      const [term] = base.terms;
      const exponents = term.exponents.map((power) => power * k);
      return { ...base, terms: [{ ...term, exponents }] };
    }
    this.requireAtMost(leastTermsOfPower(base, k), 'terms');
    let result = k > 0 ? base : this.one;
    for (let j = 1; j < k; j++) result = this.times(result, base);
    return result;
  }

  private call(node: NodeOf<'call'>): Multivariate {
    if (node.name === 'conj') return this.conjugate(node);
    if (node.name === 'T') return this.chebyshev(node);
    this.reject(node.at, `it calls the function ${node.name.slice(0, 40)}`);
  }

  private conjugate({ operands, at }: NodeOf<'call'>): Multivariate {
    const [inner] = operands;
    const takesName = operands.length === 1 && inner.type === 'name';
    const conjugate = takesName ? this.variableNamed(`conj(${inner.name})`) : undefined;
    return conjugate ?? this.reject(at, 'conj takes only the variable of a system in one variable, unlike the one');
  }

  /** T_(k+1) = 2x T_k - T_(k-1). */
  private chebyshev({ operands, at }: NodeOf<'call'>): Multivariate {
    const k = this.numberIn(operands[0], 'the degree of T(k, x)');
    if (operands.length !== 2 || !isWhole(k)) this.reject(at, 'T(k, x) needs a whole number k and an argument x');
    this.requireAtMost(k.re, 'degree');
    const x = this.expand(operands[1]);
    const key = JSON.stringify(x.terms);
    const T = this.chebyshevSeries.get(key) ?? [this.one, x];
    this.chebyshevSeries.set(key, T);
    while (T.length <= k.re) {
      const raised = this.times(scaled(x, 2), T.at(-1)!);
      T.push(differenceOf(raised, T.at(-2)!));
    }
    return T[k.re];
  }
}

/** A formula, or an equation as its left side less its right. `T(k, x)` is the Chebyshev polynomial. */
export function expandFormula(text: string, scope: PolynomialScope): Multivariate {
  const [left, right] = parseEquation(text, scope.field);
  const expansion = new Expansion(text, scope);
  let p = expansion.expand(left);
  if (right) p = differenceOf(p, expansion.expand(right));
  expansion.requireAtMost(p.terms.length, 'terms');
  const isFinite = p.terms.every(({ coefficient }) => Number.isFinite(complex.abs(coefficient)));
  if (!isFinite) refuseFormula(text, 0, 'A coefficient is not finite in the polynomial that starts', scope.field);
  return p;
}
