/** What the eigenvector methods minimise. With Y = X⁻¹, dY = -Y dX Y gives every derivative from one LU. O(n³). */
import { factorLU } from '../../linalg/lu';
import { add, diagonal, scale, scaleSides, transpose } from '../../linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../../linalg/product';
import type { Matrix } from '../../linalg/types';
import { dot, scaleInPlace, sum, type Vector } from '../../linalg/vector';
import type { Measure } from './eigenvector-space';

/** Sun's ν² = Σ δⱼcⱼ², where cⱼ is the length of row j of Y. `shares` holds δ for each column of X. */
export function weightedConditions(shares: Vector): Measure {
  const factors = Float64Array.from(shares, (share) => -2 * share);
  return (_, Y) => {
    const gram = timesTranspose(Y, Y);
    return { value: dot(shares, diagonal(gram)), inX: transposeTimes(Y, scaleSides(factors, gram, null)) };
  };
}

/** |left K right|² in the Frobenius norm, for the gain K = FY. */
export function squaredGain(left: Matrix, right?: Matrix): Measure {
  return (_, Y, feedback) => {
    const W = right ? multiply(Y, right) : Y;
    const weighted = multiply(left, feedback());
    const K = multiply(weighted, W);
    const slope = scale(timesTranspose(K, W), 2);
    return {
      value: dot(K.data, K.data),
      inX: scale(transposeTimes(multiply(weighted, Y), slope), -1),
      inF: transposeTimes(left, slope),
    };
  };
}

/** The logarithm is the better function to minimise: a start may be many decades above the minimum. */
export function logarithmOf(measure: Measure, factor: number = 1): Measure {
  return (X, Y, feedback) => {
    const { value, inX, inF } = measure(X, Y, feedback);
    return { value: factor * Math.log(value), inX: scale(inX, factor / value), inF: inF && scale(inF, factor / value) };
  };
}

export function sumOf(first: Measure, second: Measure): Measure {
  return (X, Y, feedback) => {
    const a = first(X, Y, feedback);
    const b = second(X, Y, feedback);
    return {
      value: a.value + b.value,
      inX: add(a.inX, b.inX),
      inF: a.inF && b.inF ? add(a.inF, b.inF) : (a.inF ?? b.inF),
    };
  };
}

/** Squaring a Gram matrix five times gives the 64th powers of the singular values. */
const SQUARINGS = 5;

/** For the Gram matrix P of M: the logarithm of M's Schatten 64-norm, and P³² over its trace. Overwrites P. */
function dominantPart(P: Matrix): { logNorm: number; power: Matrix } {
  for (let k = 0, logNorm = 0, power = P; ; k++, power = multiply(power, power)) {
    const trace = sum(diagonal(power));
    scaleInPlace(power.data, 1 / trace);
    logNorm += Math.log(trace) / 2 ** (k + 1);
    if (k === SQUARINGS) return { logNorm, power };
  }
}

/**
 * log κ_F + `weight` × log κ₆₄, up to a constant. κ₆₄, the condition number in the Schatten 64-norm, is a smooth stand-in
 * for κ₂ that needs only products.
 */
export function blendedCondition(weight: number): Measure {
  return (X, Y) => {
    const gram = timesTranspose(Y, Y);
    const squares = sum(diagonal(gram));
    const frobenius = scale(gram, -1 / squares);
    const upper = dominantPart(transposeTimes(X, X));
    const lower = dominantPart(gram);
    return {
      value: Math.log(squares) / 2 + weight * (upper.logNorm + lower.logNorm),
      inX: transposeTimes(Y, add(add(frobenius, upper.power, weight), lower.power, -weight)),
    };
  };
}

/** -log |det X|: the unit vectors span the largest volume where this is least. */
export const lostVolume: Measure = (X, Y) => ({ value: -factorLU(X).logDeterminant(), inX: scale(transpose(Y), -1) });
