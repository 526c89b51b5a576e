/**
 * Trying a decomposition again. LAPACK's iterations fail on particular matrices, by not converging or, in CLAPACK 3.2,
 * by a wrong answer with INFO = 0. An equivalent problem takes another path through them.
 */
import { refuse } from '../../base/errors';
import { createRandom } from '../../base/random';
import * as complexMatrix from '../complex-matrix';
import type { Dense } from '../complex-matrix';
import { matrixOf } from '../matrix';
import { multiply, transposeTimes } from '../product';
import { qr } from '../qr';
import { randomMatrix } from '../random-matrix';
import type { Matrix } from '../types';

/** The first answer that `isRight` accepts. An attempt that did not converge yields null. */
export function firstVerified<Answer>(
  name: string,
  attempts: Iterable<Answer | null>,
  isRight: (answer: Answer) => boolean,
): Answer {
  for (const answer of attempts) if (answer !== null && isRight(answer)) return answer;
  refuseUnverified(name);
}

export function refuseUnverified(name: string): never {
  refuse(
    'not-converged',
    `A matrix decomposition (${name}) did not converge to an answer that passes its test, in any of several ways. ` +
      'Check the scale of the model.',
  );
}

export const randomOrthogonal = (n: number, seed: number): Matrix => qr(randomMatrix(createRandom(seed), n)).Q;

/**
 * Orthogonal matrices to turn a problem by, the gentlest first. Reversing the order of the coordinates rounds nothing,
 * and keeps zeros and grading. The random ones leave every entry an error of ε times the largest.
 */
export function* turns(n: number): Generator<Matrix> {
  yield matrixOf(n, n, (i, j) => Number(i + j === n - 1));
  yield randomOrthogonal(n, 1);
  yield randomOrthogonal(n, 2);
}

/** A real linear map, applied to a real or a complex matrix. */
function mapped<M extends Dense>(A: M, map: (part: Matrix) => Matrix): M {
  return ('im' in A ? complexMatrix.mapParts(A, map) : map(A)) as M;
}

/** P'AQ. */
export function turned<M extends Dense>(A: M, P: Matrix, Q: Matrix = P): M {
  return mapped(A, (part) => multiply(transposeTimes(P, part), Q));
}

/** QX: the vectors of a turned problem, in the given coordinates. */
export function turnedBack<M extends Dense>(Q: Matrix, X: M): M {
  return mapped(X, (part) => multiply(Q, part));
}

/** Q'A. */
export function rowsTurned<M extends Dense>(A: M, Q: Matrix): M {
  return mapped(A, (part) => transposeTimes(Q, part));
}

/** AQ. */
export function columnsTurned<M extends Dense>(A: M, Q: Matrix): M {
  return mapped(A, (part) => multiply(part, Q));
}
