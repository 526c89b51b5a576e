import { expect, test } from 'vitest';
import * as complex from '../../../src-core/linalg/complex';
import { evaluate } from '../../../src-core/numerics/multivariate/evaluate';
import { expandFormula } from '../../../src-core/numerics/multivariate/expand';
import {
  derivative,
  monomialCount,
  monomialsUpTo,
  substitute,
} from '../../../src-core/numerics/multivariate/polynomial';
import { polynomialToTex, polynomialToText } from '../../../src-core/numerics/multivariate/write';

const variables = ['x', 'y'];
const expand = (text, basis = undefined) => expandFormula(text, { variables, parameters: { k: 2 }, basis });

test('a formula is multiplied out, and its text reads back', () => {
  expect(polynomialToText(expand('(x + y)*(x - y) = -y^2 + 6*y/k'), variables)).toBe('x^2 - 3*y');
  expect(polynomialToTex(expand('-x^2 + 2e-9*y'), variables)).toBe('-{x}^{2} + 2 \\times 10^{-9}\\,y');
  expect(expand('0.1*3*x - 0.3*x').terms).toEqual([]);
  const p = expand('(x/3 - i*y + pi)^3', 'chebyshev');
  expect(expand(polynomialToText(p, variables), 'chebyshev')).toEqual(p);
});

test('both bases give the same values and derivatives', () => {
  const point = [complex.of(0.3, -0.2), complex.of(-0.7, 0.1)];
  const [p, q] = ['monomial', 'chebyshev'].map((basis) => expand('T(5, x)*(y - i)^3 + T(4, x*y)', basis));
  expect(complex.distance(evaluate(p, point), evaluate(q, point))).toBeLessThan(1e-13);
  for (const j of [0, 1])
    expect(complex.distance(evaluate(derivative(p, j), point), evaluate(derivative(q, j), point))).toBeLessThan(1e-12);
  expect(evaluate(expand('T(7, x)'), [complex.of(Math.cos(0.4)), point[1]]).re).toBeCloseTo(Math.cos(2.8), 13);
});

test('substitution, and lists of monomials', () => {
  expect(polynomialToText(substitute(expand('x*y'), [expand('x + y'), expand('x - y')]), variables)).toBe('x^2 - y^2');
  expect(monomialsUpTo(4, 5).length).toBe(monomialCount(4, 5));
});

test.each([
  ['sin(x)', /not a polynomial.*sin/],
  ['1/x', /divisor holds a variable/],
  ['2^x', /exponent holds a variable/],
  ['x^-1', /negative or fractional/],
  ['x/0', /divisor is zero/],
  ['conj(x)', /conj/],
  ['x + z', /Unknown symbol "z"/],
  ['x^1e9', /too large/],
  ['1e300*1e300*x', /not finite/],
])('%s is refused', (text, message) => expect(() => expand(text)).toThrow(message));
