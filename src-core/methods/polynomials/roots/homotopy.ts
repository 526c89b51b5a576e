/**
 * Roots by following paths, for the checks: it shares no matrix or eigenvalue with the solvers. As τ falls from ∞ to 0,
 * the roots of f(x) + τγg(x) run from those of gⱼ = b_dⱼ(xⱼ) - cⱼ to those of f, or to infinity. Here b_d is the basis
 * function of fⱼ's degree. For almost every γ each isolated root of f ends a path (Morgan, "Solving Polynomial Systems
 * Using Continuation for Engineering and Scientific Problems", 1987). A path costs about a hundred Jacobians.
 */
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { createEvaluator, type Evaluator } from '../../../numerics/multivariate/evaluate';
import {
  degreeOf,
  derivative,
  fromTerms,
  normalized,
  scaled,
  sumOf,
  unitExponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { moved, randomComplex, sizeOf, type Equations, type Point } from './equations';

/** log τ at the start, where f hardly counts, and at the end, where g is far below rounding. */
const LOG_TAU = { first: 9, last: -70 };
/** In log τ. These and the corrections below are empirical. */
const STRIDE = { first: 1, least: 1e-3, most: 8 };
/** The first correction after a stride, relative to the point: one that is too long, and one that allows more. */
const CORRECTION = { long: 3e-2, short: 3e-3, settled: 1e-4 };
const MIN_POWER = 0.05;
const MAX_CORRECTIONS = 3;
const MAX_STRIDES = 200;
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

/** Each gⱼ after its derivative, and the roots of each. */
function startSystem(target: readonly Multivariate[], random: Random): { start: Evaluator; roots: Complex[][] } {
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
  return {
    start: createEvaluator(parts.flatMap(({ equation }, j) => [derivative(equation, j), equation])),
    roots: parts.map(({ roots }) => roots),
  };
}

/**
 * Solves the n equations whose rows, each with its right side last, lie side by side in `re` and `im`, by elimination
 * with partial pivoting. A path takes hundreds of these, for which a call into LAPACK costs more than the arithmetic.
 */
function eliminate(n: number, re: number[], im: number[]): Complex[] {
  const width = n + 1;
  const size = (at: number): number => Math.abs(re[at]) + Math.abs(im[at]);
  const rows = indices(n).map((i) => i * width);
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (size(rows[i] + k) > size(rows[best] + k)) best = i;
    const pivot = rows[best];
    rows[best] = rows[k];
    rows[k] = pivot;
    const c = re[pivot + k];
    const d = im[pivot + k];
    for (const row of rows) {
      if (row === pivot) continue;
      const a = (re[row + k] * c + im[row + k] * d) / (c * c + d * d);
      const b = (im[row + k] * c - re[row + k] * d) / (c * c + d * d);
      for (let j = k + 1; j <= n; j++) {
        re[row + j] -= a * re[pivot + j] - b * im[pivot + j];
        im[row + j] -= a * im[pivot + j] + b * re[pivot + j];
      }
    }
  }
  return rows.map((row, k) =>
    complex.divide(complex.of(re[row + n], im[row + n]), complex.of(re[row + k], im[row + k])),
  );
}

/** Newton's step for f + τg at x, or with `isTangent` dx/d(log τ). Undefined where that is not finite. */
function direction(f: Evaluator, g: Evaluator, x: Point, tau: number, isTangent: boolean): Point | undefined {
  const n = x.length;
  const own = f.values(x);
  const pull = g.values(x);
  const re: number[] = [];
  const im: number[] = [];
  for (let i = 0; i < n; i++) {
    const row = i * (n + 1);
    for (let j = row; j <= row + n; j++) {
      re.push(own.re[j]);
      im.push(own.im[j]);
    }
    re[row + i] += tau * pull.re[2 * i];
    im[row + i] += tau * pull.im[2 * i];
    re[row + n] = -tau * pull.re[2 * i + 1] - (isTangent ? 0 : re[row + n]);
    im[row + n] = -tau * pull.im[2 * i + 1] - (isTangent ? 0 : im[row + n]);
    let size = 0;
    for (let j = row; j < row + n; j++) size += Math.abs(re[j]) + Math.abs(im[j]);
    for (let j = row; j <= row + n; j++) {
      re[j] /= size;
      im[j] /= size;
    }
  }
  const change = eliminate(n, re, im);
  return change.every((part) => Number.isFinite(part.re + part.im)) ? change : undefined;
}

function relativeLength(change: Point, x: Point): number {
  const square = ({ re, im }: Complex): number => re * re + im * im;
  return Math.sqrt(change.reduce((most, part, j) => Math.max(most, square(part) / Math.max(1, square(x[j]))), 0));
}

/** Back onto the path; undefined unless Newton's method converges at once, which keeps it from another path. */
function corrected(f: Evaluator, g: Evaluator, guess: Point, tau: number): { point: Point; first: number } | undefined {
  let point = guess;
  let allowed = CORRECTION.long;
  let first = 0;
  for (let count = 0; count < MAX_CORRECTIONS; count++) {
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
    if (power && Math.abs(power.re) > MIN_POWER)
      return complex.multiply(value, complex.exp(complex.scale(power, -stride)));
    return complex.add(value, complex.scale(tangent[j], -reach));
  });
}

function track(f: Evaluator, g: Evaluator, start: Point): Point | undefined {
  let x = start;
  let logTau = LOG_TAU.first;
  let stride = STRIDE.first;
  let tangent = direction(f, g, x, Math.exp(logTau), true);
  for (let count = 0; count < MAX_STRIDES && logTau > LOG_TAU.last && stride > STRIDE.least; count++) {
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
  const polynomials = squared(equations.polynomials, random);
  // Each equation after its row of the Jacobian.
  const target = createEvaluator(polynomials.flatMap((p) => [...polynomials.map((_, j) => derivative(p, j)), p]));
  const { start, roots } = startSystem(polynomials, random);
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
