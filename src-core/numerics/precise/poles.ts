/**
 * The poles and the resolvent of a matrix that is known in more than double precision, such as a
 * closed loop.
 */
import { balance } from '../../linalg/balance';
import * as complex from '../../linalg/complex';
import { eigenvalues } from '../../linalg/eigen';
import { blockDiagonal, fromBlocks, identity, oneNorm, scale, stack, zeros } from '../../linalg/matrix';
import { realSchur } from '../../linalg/schur';
import type { Complex } from '../../linalg/types';
import * as precise from './matrix';
import { PRECISE_ORDER, type PreciseMatrix } from './matrix';

/** One round gains about as many digits as a simple pole has. The second is for poles that had none. */
const ROUNDS = 2;

/**
 * A similar matrix that is nearly triangular, so that rounding it to double precision hardly moves
 * its poles. Each round balances the matrix, finds Schur vectors in double precision, and applies
 * them in 32 digits. O(n³) a round.
 */
function nearlyTriangular(given: PreciseMatrix): PreciseMatrix {
  let T = given;
  for (let round = 0; round < ROUNDS; round++) {
    const { balanced, scales } = balance(T.high);
    const { Z } = realSchur(balanced);
    T = precise.solve(Z, precise.multiply(precise.scaleStates(T, scales), Z));
  }
  return T;
}

/**
 * The eigenvalues. Up to `PRECISE_ORDER` their errors are about 1e-24 |A|, where the plain
 * eigensolver's are 1e-16 |A|; beyond it, the plain one finds them. Those of a sampled model are
 * found in z - 1.
 */
export function precisePoles(A: PreciseMatrix, sampled: boolean): Complex[] {
  if (A.high.rows > PRECISE_ORDER) return eigenvalues(A.high);
  const origin = Number(sampled);
  const T = nearlyTriangular(precise.shift(A, -origin));
  return eigenvalues(T.high).map(({ re, im }) => complex.of(re + origin, im));
}

/** Far below double precision, and above 32 digits. */
const NUDGE = { ofPoint: 1e-22, ofMatrix: 1e-30 };

/**
 * (sI - A)⁻¹B in 32 digits. For a complex s the imaginary part stands below the real part. The
 * point is nudged, so that it may be a pole; the result is then its eigenvector, as in inverse
 * iteration.
 */
export function preciseResolvent(A: PreciseMatrix, B: precise.Operand, s: Complex): PreciseMatrix {
  const n = A.high.rows;
  const nudge = NUDGE.ofPoint * complex.abs(s) + NUDGE.ofMatrix * (oneNorm(A.high) || 1);
  const shifted = precise.negate(precise.shift(precise.shift(A, -s.re), nudge));
  if (s.im === 0) return precise.solve(shifted, B);
  // The real form of the complex matrix sI - A.
  const imaginary = fromBlocks([
    [null, scale(identity(n), -s.im)],
    [scale(identity(n), s.im), null],
  ]);
  const real = precise.mapParts(shifted, (part) => blockDiagonal(part, part));
  const right = precise.mapParts(B, (part) => stack(part, zeros(n, part.cols)));
  return precise.solve(precise.add(real, imaginary), right);
}
