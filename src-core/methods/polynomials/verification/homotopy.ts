/**
 * Roots by following paths, for the checks: it shares no matrix or eigenvalue with the solvers. As
 * τ falls from ∞ to 0, the roots of f(x) + τγg(x) run from those of gⱼ = b_dⱼ(xⱼ) - cⱼ to those of
 * f, or to infinity. Here b_d is the basis function of fⱼ's degree. For almost every γ each
 * isolated root of f ends a path (Morgan, "Solving Polynomial Systems Using Continuation for
 * Engineering and Scientific Problems", 1987). A path costs about a hundred Jacobians.
 */
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { createEvaluator, type PolynomialEvaluator } from '../../../numerics/multivariate/evaluate';
import {
  constantExponents,
  degreeOf,
  derivative,
  fromTerms,
  normalized,
  scaled,
  sumOf,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { PolynomialEquations } from '../roots/equations';
import { addStep, NEAR_INFINITY, pointSize, randomComplex, type ComplexPoint } from '../roots/point';

/** log τ at the start, where f hardly counts, and at the end, where g is far below rounding. */
const LOG_TAU = { first: 9, last: -70 };
/** Below this log τ a path that has a finite end is taken as linear in τ. */
const LINEAR_BELOW = -2;
/** The step in log τ. It and the limits below are empirical. */
const STEP = { first: 1, min: 1e-3, max: 8 };
/**
 * Newton's corrections, relative to the point: a first that is too long, one that allows a longer
 * step, and a last.
 */
const CORRECTION = { long: 3e-2, short: 3e-3, settled: 1e-4 };
/** A large coordinate that goes as a higher power of τ than this is extrapolated as that power. */
const MIN_POWER = 0.05;
const MAX_CORRECTIONS = 3;
const MAX_STEPS = 200;
/** A path that moves by less than this for each unit of log τ has arrived. */
const AT_REST = 1e-9;

interface Homotopy {
  /** Each fᵢ after its row of the Jacobian. */
  f: PolynomialEvaluator;
  /** Each γgⱼ after its derivative. */
  g: PolynomialEvaluator;
}

/** The n equations of highest degree, each plus a random combination of the others. No root is lost. */
function squareSystem(polynomials: readonly Multivariate[], random: Random): Multivariate[] {
  const falling = polynomials.toSorted((p, q) => degreeOf(q) - degreeOf(p));
  const surplus = falling.splice(polynomials[0].variableCount);
  if (surplus.length === 0) return falling;
  return falling.map((p) => {
    const multiples = surplus.map((q) => scaled(q, randomComplex(random)));
    return normalized(sumOf([p, ...multiples]));
  });
}

/** gⱼ, with a random cⱼ, for the equation p that stands in place j; and its roots. */
function startEquation(p: Multivariate, j: number, random: Random): { equation: Multivariate; roots: Complex[] } {
  const { variableCount, basis } = p;
  const degree = degreeOf(p);
  // z is on the unit circle for powers. Just outside it, (z + 1/z)/2 turns T_d into (z^d + z^-d)/2.
  const isChebyshev = basis === 'chebyshev';
  const variableAt = (z: Complex): Complex =>
    isChebyshev ? complex.scale(complex.add(z, complex.divide(complex.of(1), z)), 0.5) : z;
  const modulus = isChebyshev ? 2 : 1;
  const angle = 2 * Math.PI * random.uniform();
  const c = variableAt(complex.polar(modulus, angle));
  const terms = [
    { exponents: constantExponents(variableCount).with(j, degree), coefficient: complex.of(1) },
    { exponents: constantExponents(variableCount), coefficient: complex.scale(c, -1) },
  ];
  const roots = indices(degree).map((k) => {
    const z = complex.polar(modulus ** (1 / degree), (angle + 2 * Math.PI * k) / degree);
    return variableAt(z);
  });
  return { equation: fromTerms(variableCount, terms, basis), roots };
}

/**
 * Solves the n equations whose rows, each with its right side last, lie side by side in `re` and
 * `im`, by Gauss-Jordan elimination with partial pivoting. A path takes hundreds of these, for
 * which a call into LAPACK costs more than the arithmetic.
 */
function solveAugmented(n: number, re: number[], im: number[]): Complex[] {
  const width = n + 1;
  const size = (at: number): number => Math.abs(re[at]) + Math.abs(im[at]);
  const rows = indices(n).map((i) => i * width);
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) {
      if (size(rows[i] + k) > size(rows[best] + k)) best = i;
    }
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

/**
 * Newton's correction for f + τg at x, or the tangent dx/d(log τ). Undefined where that is not
 * finite.
 */
function direction(
  homotopy: Homotopy,
  x: ComplexPoint,
  tau: number,
  kind: 'correction' | 'tangent',
): ComplexPoint | undefined {
  const n = x.length;
  const isTangent = kind === 'tangent';
  const f = homotopy.f.values(x);
  const g = homotopy.g.values(x);
  const re: number[] = [];
  const im: number[] = [];
  for (let i = 0; i < n; i++) {
    const row = i * (n + 1);
    for (let j = row; j <= row + n; j++) {
      re.push(f.re[j]);
      im.push(f.im[j]);
    }
    // The Jacobian of g is diagonal.
    re[row + i] += tau * g.re[2 * i];
    im[row + i] += tau * g.im[2 * i];
    re[row + n] = -tau * g.re[2 * i + 1] - (isTangent ? 0 : re[row + n]);
    im[row + n] = -tau * g.im[2 * i + 1] - (isTangent ? 0 : im[row + n]);
    let size = 0;
    for (let j = row; j < row + n; j++) size += Math.abs(re[j]) + Math.abs(im[j]);
    for (let j = row; j <= row + n; j++) {
      re[j] /= size;
      im[j] /= size;
    }
  }
  const change = solveAugmented(n, re, im);
  return change.every((part) => Number.isFinite(part.re + part.im)) ? change : undefined;
}

const square = ({ re, im }: Complex): number => re * re + im * im;

/** The largest |change_j| / max(1, |x_j|). */
function relativeLength(change: ComplexPoint, x: ComplexPoint): number {
  let largest = 0;
  for (let j = 0; j < change.length; j++) {
    largest = Math.max(largest, square(change[j]) / Math.max(1, square(x[j])));
  }
  return Math.sqrt(largest);
}

/**
 * Back onto the path; undefined unless Newton's method converges at once, which keeps it from
 * another path.
 */
function correct(
  homotopy: Homotopy,
  guess: ComplexPoint,
  tau: number,
): { point: ComplexPoint; firstCorrection: number } | undefined {
  let point = guess;
  let allowed = CORRECTION.long;
  let firstCorrection = 0;
  for (let count = 0; count < MAX_CORRECTIONS; count++) {
    const change = direction(homotopy, point, tau, 'correction');
    if (!change) return undefined;
    const length = relativeLength(change, point);
    if (!(length <= allowed)) return undefined;
    if (count === 0) firstCorrection = length;
    point = addStep(point, change);
    if (length < CORRECTION.settled) return { point, firstCorrection };
    allowed = length / 4;
  }
  return undefined;
}

/**
 * Near a finite end a path is linear in τ. A coordinate that grows without bound goes as a power of
 * τ.
 */
function predict(x: ComplexPoint, tangent: ComplexPoint, logTau: number, step: number): ComplexPoint {
  const linearStep = logTau < LINEAR_BELOW ? -Math.expm1(-step) : step;
  return x.map((value, j) => {
    const power = complex.abs(value) > 1 ? complex.divide(tangent[j], value) : undefined;
    if (power && Math.abs(power.re) > MIN_POWER) {
      return complex.multiply(value, complex.exp(complex.scale(power, -step)));
    }
    return complex.add(value, complex.scale(tangent[j], -linearStep));
  });
}

function followPath(homotopy: Homotopy, start: ComplexPoint): ComplexPoint | undefined {
  let x = start;
  let logTau = LOG_TAU.first;
  let step = STEP.first;
  let tangent = direction(homotopy, x, Math.exp(logTau), 'tangent');
  for (let count = 0; count < MAX_STEPS && logTau > LOG_TAU.last && step > STEP.min; count++) {
    if (!tangent || pointSize(x) > NEAR_INFINITY) return undefined;
    const hasArrived = logTau < -LOG_TAU.first && relativeLength(tangent, x) < AT_REST;
    if (hasArrived) break;
    const guess = predict(x, tangent, logTau, step);
    const next = correct(homotopy, guess, Math.exp(logTau - step));
    if (!next) {
      step /= 2;
      continue;
    }
    x = next.point;
    logTau -= step;
    tangent = direction(homotopy, x, Math.exp(logTau), 'tangent');
    if (next.firstCorrection < CORRECTION.short) step = Math.min(2 * step, STEP.max);
  }
  return x;
}

/**
 * Gives where a path, counted from 0 up to Bézout's number, ends or can be followed no further,
 * which need not be a root; undefined at infinity. The equations must be balanced, and at least as
 * many as the variables.
 */
export function createHomotopy(
  equations: PolynomialEquations,
  random: Random,
): (path: number) => ComplexPoint | undefined {
  const targets = squareSystem(equations.polynomials, random);
  // Its angle keeps γ away from the real axis, on which the paths of real equations would meet.
  const gamma = complex.polar(1, 0.5 + 2 * random.uniform());
  const starts = targets.map((p, j) => startEquation(p, j, random));
  const gradientOf = (p: Multivariate): Multivariate[] => targets.map((_, j) => derivative(p, j));
  const g = starts.map(({ equation }) => scaled(equation, gamma));
  const homotopy = {
    f: createEvaluator(targets.flatMap((p) => [...gradientOf(p), p])),
    g: createEvaluator(g.flatMap((p, j) => [derivative(p, j), p])),
  };
  return (path) => {
    // The path's digits, in mixed radix, pick a root of each gⱼ.
    let digits = path;
    const start = starts.map(({ roots }) => {
      const root = roots[digits % roots.length];
      digits = Math.floor(digits / roots.length);
      return root;
    });
    return followPath(homotopy, start);
  };
}
