import { fromRows } from '../../src-core/linalg/matrix';
import { multiplyVector } from '../../src-core/linalg/product';
import { nullSpace } from '../../src-core/linalg/svd';
import { monomialsUpTo } from '../../src-core/numerics/multivariate/polynomial';
import { polynomialToText } from '../../src-core/numerics/multivariate/write';

export const system = (variables, equations, parameters = undefined) => ({
  kind: 'polynomial-system',
  variables: [...variables],
  equations,
  parameters,
});

function written(variables, monomials, coefficient, basis = 'monomial') {
  const terms = monomials.map((exponents, k) => ({ exponents, coefficient: coefficient(k) }));
  return polynomialToText({ variableCount: variables.length, basis, terms }, [...variables]);
}

/** An equation of each degree, with every term and normal coefficients. */
export function denseSystem(random, variables, degrees, { basis = 'monomial', complex = false } = {}) {
  const coefficient = () => ({ re: random.normal(), im: complex ? random.normal() : 0 });
  return system(
    variables,
    degrees.map((d) => written(variables, monomialsUpTo(variables.length, d), coefficient, basis)),
  );
}

/** `count` equations of one degree through as many random points as leave them independent. */
export function plantedSystem(random, variables, degree, count) {
  const monomials = monomialsUpTo(variables.length, degree);
  const points = Array.from({ length: monomials.length - count }, () => [...variables].map(() => random.normal()));
  const rows = points.map((x) =>
    monomials.map((e) => e.reduce((value, k, j) => value * x[j] ** k, 1) / Math.hypot(1, ...x) ** degree),
  );
  const N = nullSpace(fromRows(rows));
  const equations = Array.from({ length: count }, () => {
    const c = multiplyVector(
      N,
      Array.from({ length: N.cols }, () => random.normal()),
    );
    return written(variables, monomials, (k) => ({ re: c[k], im: 0 }));
  });
  return { model: system(variables, equations), points };
}

/** Two families of slightly tilted lines, [tilt, offset] each, with their crossings. */
export function lineGrid(random, count) {
  const family = () =>
    Array.from({ length: count }, (_, k) => [
      0.05 * (2 * random.uniform() - 1),
      (2 * k) / (count - 1) - 1 + 0.02 * random.uniform(),
    ]);
  const [upright, level] = [family(), family()];
  const product = (lines, u, v) => lines.map(([a, b]) => `(${u} + ${a}*${v} + ${b})`).join('*');
  const points = upright.flatMap(([a, b]) =>
    level.map(([c, d]) => [(a * d - b) / (1 - a * c), (c * b - d) / (1 - a * c)]),
  );
  return { model: system('xy', [product(upright, 'x', 'y'), product(level, 'y', 'x')]), points, upright, level };
}

/** The largest relative distance from a wanted real point to the nearest one found; infinite if the counts differ. */
export function pointError(found, wanted) {
  if (found.length !== wanted.length) return Infinity;
  const gap = (x, y) => Math.hypot(...x.map((value, j) => value - y[j])) / Math.max(1, Math.hypot(...y));
  return Math.max(0, ...wanted.map((y) => Math.min(...found.map((x) => gap(x, y)))));
}

/** The same equations with x and y in other units. */
export function inUnits(model, a, b) {
  const equations = model.equations.map((text) => text.replace(/[xy]/g, (name) => `(${name}/${name === 'x' ? a : b})`));
  return { ...model, equations };
}
