/**
 * The matrix exponential by scaling and squaring, with the Padé approximant of degree 7 (Higham,
 * "The scaling and squaring method for the matrix exponential revisited", 2005). The squaring works
 * on exp(A) - I for as long as that is the smaller, which keeps the slow modes of a stiff model
 * accurate. Balance A first. O(n³ log |A|).
 */
import { refuse } from '../base/errors';
import { solve } from '../linalg/lu';
import { add, oneNorm, scale, shift, subtract } from '../linalg/matrix';
import { multiply } from '../linalg/product';
import { EPSILON, type Matrix } from '../linalg/types';
import { maxAbs } from '../linalg/vector';

/** Higham's θ₇: up to this norm the approximant is exact to rounding. */
const PADE_REACH = 0.95;
/** The coefficients of its numerator, from the constant up. */
const PADE = [17297280, 8648640, 1995840, 277200, 25200, 1512, 56, 1];

/** exp(A), held as `matrix` + I while `lessIdentity`. */
interface Power {
  matrix: Matrix;
  lessIdentity: boolean;
}

function pade(A: Matrix): Power {
  const A2 = multiply(A, A);
  const A4 = multiply(A2, A2);
  const A6 = multiply(A4, A2);
  const series = (k: number): Matrix =>
    shift(add(add(scale(A6, PADE[k + 6]), A4, PADE[k + 4]), A2, PADE[k + 2]), PADE[k]);
  const U = multiply(A, series(1));
  return { matrix: solve(subtract(series(0), U), scale(U, 2)), lessIdentity: true };
}

const whole = ({ matrix, lessIdentity }: Power): Matrix => (lessIdentity ? shift(matrix, 1) : matrix);

function square(power: Power): Power {
  const full = whole(power);
  if (!power.lessIdentity || oneNorm(full) < 0.5) return { matrix: multiply(full, full), lessIdentity: false };
  return { matrix: add(multiply(power.matrix, power.matrix), power.matrix, 2), lessIdentity: true };
}

function finiteNorm(A: Matrix): number {
  const size = oneNorm(A);
  return Number.isFinite(size)
    ? size
    : refuse('overflow', 'The matrix exponential overflows: the time is too long for this model.');
}

/** Entries overflow to values that are not finite if the model grows too fast. */
export function exponential(A: Matrix): Matrix {
  const squarings = Math.max(0, Math.ceil(Math.log2(finiteNorm(A) / PADE_REACH)));
  let power = pade(scale(A, 2 ** -squarings));
  for (let k = 0; k < squarings; k++) power = square(power);
  return whole(power);
}

/** exp(At) X for |A| t below 1, summed until a term is far below rounding. */
function taylorSeries(A: Matrix, X: Matrix, t: number): Matrix {
  let total = X;
  let term = X;
  for (let k = 1; maxAbs(term.data) > 1e-3 * EPSILON * maxAbs(total.data); k++) {
    term = scale(multiply(A, term), t / k);
    total = add(total, term);
  }
  return total;
}

/** exp(At) for many t, from one set of squarings. */
export interface Flow {
  /** exp(A 2^exponent), remembered. */
  transition(exponent: number): Matrix;
  /**
   * exp(At) X for t ≥ 0: a product for each binary digit of t, and Taylor's series for the rest.
   * O(n² log(|A| t)).
   */
  advance(X: Matrix, t: number): Matrix;
}

/** It remembers its squarings, each of which is a matrix of the size of A. */
export function createFlow(A: Matrix): Flow {
  const base = Math.floor(Math.log2(PADE_REACH / (finiteNorm(A) || 1)));
  const powers = new Map<number, Power>();
  const power = (exponent: number): Power => {
    if (!powers.has(exponent))
      powers.set(exponent, exponent <= base ? pade(scale(A, 2 ** exponent)) : square(power(exponent - 1)));
    return powers.get(exponent)!;
  };
  return {
    transition: (exponent) => whole(power(exponent)),
    advance(start, t) {
      let X = start;
      let rest = t;
      for (let exponent = Math.floor(Math.log2(t)); exponent >= base; exponent--) {
        if (rest < 2 ** exponent) continue;
        const { matrix, lessIdentity } = power(exponent);
        X = lessIdentity ? add(X, multiply(matrix, X)) : multiply(matrix, X);
        rest -= 2 ** exponent;
      }
      return rest > 0 ? taylorSeries(A, X, rest) : X;
    },
  };
}

/** F^k X by repeated squaring: the discrete counterpart of a flow. */
export function applyPower(F: Matrix, k: number, X: Matrix): Matrix {
  if (k <= 1) return k === 1 ? multiply(F, X) : X;
  return applyPower(multiply(F, F), Math.floor(k / 2), k % 2 ? multiply(F, X) : X);
}

/** (X, t) ↦ exp(Ft) X, or if `sampled` F^t X. */
export function propagator(F: Matrix, sampled: boolean): (X: Matrix, t: number) => Matrix {
  return sampled ? (X, t) => applyPower(F, t, X) : createFlow(F).advance;
}
