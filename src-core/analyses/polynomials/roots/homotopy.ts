/**
 * Roots by following paths, for the checks: it shares no matrix or eigenvalue with the solvers. As τ falls from ∞ to 0,
 * the roots of f(x) + τγg(x) run from those of gⱼ = b_dⱼ(xⱼ) - cⱼ to those of f, or to infinity. Here b_d is the basis
 * function of fⱼ's degree. For almost every γ each isolated root of f ends a path (Morgan, "Solving Polynomial Systems
 * Using Continuation for Engineering and Scientific Problems", 1987). A path costs about a hundred Jacobians.
 */
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { allFinite, maximum } from '../../../linalg/vector';
import {
  degreeOf,
  fromTerms,
  normalized,
  scaled,
  sumOf,
  unitExponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import type { Random } from '../../../numerics/random';
import { correctionOf } from './correction';
import { Equations, moved, randomComplex, sizeOf, type Point } from './equations';

/** log τ at the start, where f hardly counts, and at the end, where g is far below rounding. */
const LOG_TAU = { first: 9, last: -70 };
/** In log τ. These and the corrections below are empirical. */
const STRIDE = { first: 1, least: 1e-3, most: 8 };
/** The first correction after a stride, relative to the point: one that is too long, and one that allows more. */
const CORRECTION = { long: 3e-2, short: 3e-3, settled: 1e-4 };
const LEAST_POWER = 0.05;
const MOST_CORRECTIONS = 3;
const MOST_STRIDES = 200;
/** A path that moves by less than this for each unit of log τ has arrived. */
const AT_REST = 1e-9;
/** As in the solvers, a point this far out counts as one at infinity. */
const NEAR_INFINITY = 1e8;

/** The n equations of highest degree, each plus a random combination of the others. No root is lost. */
function squared(polynomials: readonly Multivariate[], random: Random): Multivariate[] {
  const falling = polynomials.toSorted((p, q) => degreeOf(q) - degreeOf(p));
  const surplus = falling.splice(polynomials[0].variableCount);
  if (surplus.length === 0) return falling;
  return falling.map((p) => normalized(sumOf([p, ...surplus.map((q) => scaled(q, randomComplex(random)))])));
}

/** g, and the roots of each of its equations. */
function startSystem(target: readonly Multivariate[], random: Random): { start: Equations; roots: Complex[][] } {
  const { variableCount, basis } = target[0];
  const gamma = complex.polar(1, 0.5 + 2 * random.uniform());
  // z is on the unit circle for powers. Just outside it, (z + 1/z)/2 turns T_d into (z^d + z^-d)/2.
  const isChebyshev = basis === 'chebyshev';
  const variableAt = (z: Complex): Complex =>
    isChebyshev ? complex.scale(complex.add(z, complex.divide(complex.of(1), z)), 0.5) : z;
  const modulus = isChebyshev ? 2 : 1;
  const parts = target.map((p, j) => {
    const degree = degreeOf(p);
    const angle = 2 * Math.PI * random.uniform();
    const terms = [
      { exponents: unitExponents(variableCount, j).map((power) => power * degree), coefficient: complex.of(1) },
      {
        exponents: unitExponents(variableCount, -1),
        coefficient: complex.scale(variableAt(complex.polar(modulus, angle)), -1),
      },
    ];
    const roots = Array.from({ length: degree }, (_, k) =>
      variableAt(complex.polar(modulus ** (1 / degree), (angle + 2 * Math.PI * k) / degree)),
    );
    return { equation: scaled(fromTerms(variableCount, terms, basis), gamma), roots };
  });
  return { start: new Equations(parts.map(({ equation }) => equation)), roots: parts.map(({ roots }) => roots) };
}

/** Newton's step for f + τg at x, or with `isTangent` dx/d(log τ). Undefined where the equations overflow. */
function direction(f: Equations, g: Equations, x: Point, tau: number, isTangent: boolean): Point | undefined {
  const n = x.length;
  const widths = x.map((value) => Math.max(1, complex.abs(value)));
  const J = f.jacobian(x);
  const slopes = g.jacobian(x);
  const right = isTangent ? complex.zeroVector(n) : f.evaluator.values(x);
  const pull = g.evaluator.values(x);
  for (let i = 0; i < n; i++) {
    J.re[i + i * n] += tau * slopes.re[i + i * n];
    J.im[i + i * n] += tau * slopes.im[i + i * n];
    let size = 0;
    for (let j = 0; j < n; j++) size += widths[j] * (Math.abs(J.re[i + j * n]) + Math.abs(J.im[i + j * n]));
    for (let j = 0; j < n; j++) {
      J.re[i + j * n] *= widths[j] / size;
      J.im[i + j * n] *= widths[j] / size;
    }
    right.re[i] = (right.re[i] + tau * pull.re[i]) / size;
    right.im[i] = (right.im[i] + tau * pull.im[i]) / size;
  }
  if (![J.re, J.im, right.re, right.im].every(allFinite)) return undefined;
  return correctionOf(J, right).step.map((part, j) => complex.scale(part, widths[j]));
}

const relativeLength = (change: Point, x: Point): number =>
  maximum(change.map((part, j) => complex.abs(part) / Math.max(1, complex.abs(x[j]))));

/** Back onto the path; undefined unless Newton's method converges at once, which keeps it from another path. */
function corrected(f: Equations, g: Equations, guess: Point, tau: number): { point: Point; first: number } | undefined {
  let point = guess;
  let allowed = CORRECTION.long;
  let first = 0;
  for (let count = 0; count < MOST_CORRECTIONS; count++) {
    const change = direction(f, g, point, tau, false);
    if (!change) return undefined;
    const length = relativeLength(change, point);
    if (!(length <= allowed)) return undefined;
    first ||= length;
    point = moved(point, change);
    if (length < CORRECTION.settled) return { point, first };
    allowed = length / 4;
  }
}

/** Near a finite end a path is linear in τ. A coordinate that grows without bound goes as a power of τ. */
function predicted(x: Point, tangent: Point, logTau: number, stride: number): Point {
  const reach = logTau < -2 ? -Math.expm1(-stride) : stride;
  return x.map((value, j) => {
    const power = complex.abs(value) > 1 ? complex.divide(tangent[j], value) : undefined;
    if (power && Math.abs(power.re) > LEAST_POWER) return complex.multiply(value, complex.exp(complex.scale(power, -stride)));
    return complex.add(value, complex.scale(tangent[j], -reach));
  });
}

function track(f: Equations, g: Equations, start: Point): Point | undefined {
  let x = start;
  let logTau = LOG_TAU.first;
  let stride = STRIDE.first;
  let tangent = direction(f, g, x, Math.exp(logTau), true);
  for (let count = 0; count < MOST_STRIDES && logTau > LOG_TAU.last && stride > STRIDE.least; count++) {
    if (!tangent || sizeOf(x) > NEAR_INFINITY) return undefined;
    if (logTau < -LOG_TAU.first && relativeLength(tangent, x) < AT_REST) break;
    const next = corrected(f, g, predicted(x, tangent, logTau, stride), Math.exp(logTau - stride));
if (!next) {
      stride /= 2;
      continue;
    }
    x = next.point;
    logTau -= stride;
    tangent = direction(f, g, x, Math.exp(logTau), true);
    if (next.first < CORRECTION.short) stride = Math.min(2 * stride, STRIDE.most);
  }
  return x;
}

/** The number of paths, which bounds the isolated roots with their multiplicities. */
export function bezoutNumber(polynomials: readonly Multivariate[]): number {
  const degrees = polynomials.map((p) => degreeOf(p)).sort((a, b) => b - a);
  return degrees.slice(0, polynomials[0].variableCount).reduce((product, degree) => product * degree, 1);
}

/**
 * Gives where a path, counted from 0, ends or can be followed no further, which need not be a root; undefined at
 * infinity. The equations must be balanced, and at least as many as the variables.
 */
export function createHomotopy(equations: Equations, random: Random): (path: number) => Point | undefined {
  const isSquare = equations.polynomials.length === equations.variableCount;
  const target = isSquare ? equations : new Equations(squared(equations.polynomials, random));
  const { start, roots } = startSystem(target.polynomials, random);
  return (path) => {
    let rest = path;
    const origin = roots.map((choices) => {
      const choice = choices[rest % choices.length];
      rest = Math.floor(rest / choices.length);
      return choice;
    });
    return track(target, start, origin);
  };
}
