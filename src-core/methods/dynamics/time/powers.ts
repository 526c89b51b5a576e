/**
 * F^k for many whole k: the sampled counterpart of a flow. Repeated squaring costs O(n² log k) for
 * each k, but it is ruined where the terms of a square cancel, as they do in a companion matrix
 * whose poles crowd. Such an F is applied one step at a time, in O(n² k), which is as accurate as
 * its difference equation.
 */
import { column, oneNorm } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { dot, maximum, sum, vectorOf } from '../../../linalg/vector';
import { createFlow, type Flow } from '../../../numerics/exponential';

export interface Evolution extends Flow {
  /** If false, `transition` is not to be trusted beyond one step. */
  canLeap: boolean;
}

/** A square whose terms cancel by this factor loses five digits, and its eigenvalues more. */
const MAX_CANCELLATION = 1e5;
/** Squares are tested up to F to the power of 2 to this, the length of the longest trace. */
const TESTED_SQUARINGS = 24;

/** The 1-norm of |F||F|, in O(n²). */
function sizeOfTerms(F: Matrix): number {
  const magnitudes = (j: number): Float64Array => column(F, j).map(Math.abs);
  const columnSums = vectorOf(F.cols, (j) => sum(magnitudes(j)));
  return maximum(vectorOf(F.cols, (j) => dot(columnSums, magnitudes(j))));
}

/**
 * `transition(k)` is F to the power 2^k. The test ends once the powers have died away or are about
 * to overflow.
 */
function squaresKeepDigits(transition: Flow['transition']): boolean {
  for (let k = 0; k < TESTED_SQUARINGS; k++) {
    const size = oneNorm(transition(k));
    if (!(size > 0.5 && size < 1e100)) break;
    const sizeOfSquare = Math.max(1, oneNorm(transition(k + 1)));
    if (!(sizeOfTerms(transition(k)) <= MAX_CANCELLATION * sizeOfSquare)) return false;
  }
  return true;
}

function createPowers(F: Matrix): Evolution {
  const squares = [F];
  const transition = (exponent: number): Matrix => {
    while (squares.length <= exponent) squares.push(multiply(squares.at(-1)!, squares.at(-1)!));
    return squares[exponent];
  };
  const canLeap = squaresKeepDigits(transition);
  function advance(start: Matrix, steps: number): Matrix {
    let X = start;
    for (let rest = steps; rest > 0;) {
      const exponent = canLeap ? Math.floor(Math.log2(rest)) : 0;
      X = multiply(transition(exponent), X);
      rest -= 2 ** exponent;
    }
    return X;
  }
  return { canLeap, transition, advance };
}

/** The flow of x' = Fx over a time, or of x₊ = Fx over a number of samples. */
export function createEvolution(F: Matrix, dt?: number): Evolution {
  return dt ? createPowers(F) : { ...createFlow(F), canLeap: true };
}
