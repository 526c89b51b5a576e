/**
 * An algebraic Riccati equation by the structure-preserving doubling algorithm, in 32 digits. It is
 * the fallback for poles so slow beside the fastest that a Schur form puts them on the wrong side
 * of the boundary.
 *
 * R must be definite, and Q must see every pole that does not decay. Returns P once the closed
 * loop's power has `DECAYED`, and null if it does not within `MAX_DOUBLINGS`.
 *
 * Each step doubles the horizon of a sampled problem; a continuous one first goes through the
 * bilinear map. Chu, Fan and Lin, "A structure-preserving doubling algorithm for continuous-time
 * algebraic Riccati equations", 2005. About 400n³ operations a step.
 */
import { powerOfTwo } from '../../linalg/balance';
import { identity, oneNorm, scale } from '../../linalg/matrix';
import { maxAbs } from '../../linalg/vector';
import { add, mapParts, multiply, shift, solve, subtract, transpose, type PreciseMatrix } from '../precise/matrix';
import type { PreciseRegulator } from './regulator';

/** The equation P = A'P(I + GP)⁻¹A + Q, or in continuous time A'P + PA - PGP + Q = 0. */
type Equation = Record<'A' | 'G' | 'Q', PreciseMatrix>;

function sampledEquivalent({ A, G, Q }: Equation): Equation {
  const I = identity(A.high.rows);
  // Beyond the norm of A, so that A - γI is regular.
  const gamma = 2 * powerOfTwo(oneNorm(A.high) + Math.sqrt(oneNorm(G.high) * oneNorm(Q.high)));
  const timesTwoGamma = (X: PreciseMatrix): PreciseMatrix => mapParts(X, (part) => scale(part, 2 * gamma));
  const shifted = shift(A, -gamma);
  const F = solve(shifted, I);
  const W = solve(add(transpose(shifted), multiply(Q, F, G)), I);
  return {
    A: shift(timesTwoGamma(transpose(W)), 1),
    G: timesTwoGamma(multiply(F, G, W)),
    Q: timesTwoGamma(multiply(W, Q, F)),
  };
}

/** Enough for a pole at 1e-17 of the fastest. A slower one is on the boundary. */
const MAX_DOUBLINGS = 64;
/** Of the closed loop's power, whose square is the error. */
const DECAYED = 1e-20;

/** The equation over twice the horizon. */
function doubled({ A, G, Q }: Equation): Equation {
  const loop = shift(multiply(G, Q), 1);
  const closed = solve(loop, A);
  return {
    A: multiply(A, closed),
    G: add(G, multiply(A, solve(loop, G), transpose(A))),
    Q: add(Q, multiply(transpose(A), Q, closed)),
  };
}

export function solveByDoubling({ A, B, Q, R, N, sampled }: PreciseRegulator): PreciseMatrix | null {
  const cross = solve(R, transpose(N));
  const plain = {
    A: subtract(A, multiply(B, cross)),
    G: multiply(B, solve(R, transpose(B))),
    Q: subtract(Q, multiply(N, cross)),
  };
  let equation = sampled ? plain : sampledEquivalent(plain);
  for (let step = 0; step < MAX_DOUBLINGS; step++) {
    equation = doubled(equation);
    const size = maxAbs(equation.A.high.data);
    if (size < DECAYED) return equation.Q;
    if (!Number.isFinite(size)) return null;
  }
  return null;
}
