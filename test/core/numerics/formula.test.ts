import katex from 'katex';
import { expect, test } from 'vitest';
import { compileFormula } from '../../../src-core/numerics/formula/compile';
import { parseEquation } from '../../../src-core/numerics/formula/parse';
import { nameToTex, typeset } from '../../../src-core/numerics/formula/tex';

const evaluate = (text) => compileFormula(text, { variables: ['x', 'y'], constants: { k: 10 } })(Float64Array.of(2, 3));

test.each([
  ['-x^2', -4],
  ['2^-x', 0.25],
  ['x^y^2', 512],
  ['x+-5', -3],
  ['12/x/y', 2],
  ['x - y - 1', -2],
  ['1e2*.5 − k', 40],
  ['x**3', 8],
  ['min(x, y, 1) + max(x)', 3],
  ['sqrt(abs(-x*8)) * cos(pi) + log(exp(y))', -1],
  [Array(50_000).fill('x').join('+'), 100_000],
])('%#: evaluates and typesets', (text, value) => {
  expect(evaluate(text)).toBeCloseTo(value, 12);
  if (text.length < 100) expect(katex.renderToString(typeset(text).tex)).toContain('katex');
});

test.each([
  ['x + * y', /found "\*" at character 5/],
  ['2x', /write \* for a product.*character 2/],
  ['(x + y', /closing bracket but found the end/],
  ['x + z', /Unknown symbol "z".*character 5/],
  ['sine(x)', /Did you mean "sin"/],
  ['sin(x, y)', /takes one argument/],
  ['constructor', /Unknown symbol/],
  ['x = y', /found "="/],
  ['', /found the end/],
  ['('.repeat(5000) + 'x', /deeper than 200/],
])('%#: refuses with the place', (text, message) => {
  expect(() => evaluate(text)).toThrow(message);
});

test('an equation has at most two sides', () => {
  expect(parseEquation('x = 1')).toHaveLength(2);
  expect(() => parseEquation('x = 1 = 2')).toThrow(/character 7/);
});

test('a name never becomes a TeX command', () => {
  expect(katex.renderToString(nameToTex('\\href{a}{b} 50% $_^'))).not.toContain('<a ');
});

test('a power of a number is parted by a dot from the factor before it', () =>
  expect(typeset('7850 * 300^2').tex).toBe('7850 \\cdot {300}^{2}'));

test('a fraction after a number is not set as a mixed number', () =>
  expect(typeset('2 * (1/3)').tex).toBe('2 \\cdot \\frac{1}{3}'));
