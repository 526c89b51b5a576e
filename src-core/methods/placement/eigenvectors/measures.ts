/**
 * What the eigenvector methods minimise. With Y = X⁻¹, dY = -Y dX Y gives every derivative from one
 * LU. Each measure costs O(n³).
 */
import { factorLU } from '../../../linalg/lu';
import { add, diagonal, scale, scaleSides, transpose } from '../../../linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { dot, maxAbs, scaleInPlace, sum, type Vector } from '../../../linalg/vector';
import type { EigenvectorSpace } from './space';

/** A function of the measured unit vectors X, of Y = X⁻¹ and perhaps of F, with its derivatives. */
export type EigenvectorMeasure = (
  X: Matrix,
  Y: Matrix,
  feedback: () => Matrix,
) => { value: number; slopeInX: Matrix; slopeInF?: Matrix };

/** Sun's ν² = Σ δⱼcⱼ², where cⱼ is the length of row j of Y. `shares` holds δ for each column of X. */
export function weightedConditions(shares: Vector): EigenvectorMeasure {
  const factors = Float64Array.from(shares, (share) => -2 * share);
  return (_, Y) => {
    const gram = timesTranspose(Y, Y);
    return {
      value: dot(shares, diagonal(gram)),
      slopeInX: transposeTimes(Y, scaleSides(factors, gram, null)),
    };
  };
}

/** ν² with δ = d²/Σd², for `weights` d in the order of the poles. Without them all count alike. */
export function meanSquaredCondition({ subspaces }: EigenvectorSpace, weights?: Vector): EigenvectorMeasure {
  const poleOfColumn = subspaces.flatMap(({ members }) => members);
  const d = poleOfColumn.map((j) => (weights ? weights[j] / maxAbs(weights) : 1));
  const total = dot(d, d);
  return weightedConditions(d.map((weight) => weight ** 2 / total));
}

/** |left K right|² in the Frobenius norm, for the gain K = FY. */
export function squaredGain(left: Matrix, right?: Matrix): EigenvectorMeasure {
  return (_, Y, feedback) => {
    const W = right ? multiply(Y, right) : Y;
    const weightedF = multiply(left, feedback());
    const K = multiply(weightedF, W);
    const slope = scale(timesTranspose(K, W), 2);
    return {
      value: dot(K.data, K.data),
      slopeInX: scale(transposeTimes(multiply(weightedF, Y), slope), -1),
      slopeInF: transposeTimes(left, slope),
    };
  };
}

/** `factor` times the logarithm, which minimises better: a start may be decades above the minimum. */
export function logarithmOf(measure: EigenvectorMeasure, factor: number = 1): EigenvectorMeasure {
  return (X, Y, feedback) => {
    const { value, slopeInX, slopeInF } = measure(X, Y, feedback);
    return {
      value: factor * Math.log(value),
      slopeInX: scale(slopeInX, factor / value),
      slopeInF: slopeInF && scale(slopeInF, factor / value),
    };
  };
}

export function sumOfMeasures(first: EigenvectorMeasure, second: EigenvectorMeasure): EigenvectorMeasure {
  return (X, Y, feedback) => {
    const a = first(X, Y, feedback);
    const b = second(X, Y, feedback);
    return {
      value: a.value + b.value,
      slopeInX: add(a.slopeInX, b.slopeInX),
      slopeInF: a.slopeInF && b.slopeInF ? add(a.slopeInF, b.slopeInF) : (a.slopeInF ?? b.slopeInF),
    };
  };
}

/** Squaring a Gram matrix five times gives the 64th powers of the singular values. */
const SQUARINGS = 5;

/**
 * For the Gram matrix P of M: the logarithm of M's Schatten 64-norm, and P³² over its trace.
 * Overwrites P.
 */
function schattenNorm(P: Matrix): { logNorm: number; power: Matrix } {
  let power = P;
  let logNorm = 0;
  for (let k = 0; k <= SQUARINGS; k++) {
    if (k > 0) power = multiply(power, power);
    const trace = sum(diagonal(power));
    scaleInPlace(power.data, 1 / trace);
    logNorm += Math.log(trace) / 2 ** (k + 1);
  }
  return { logNorm, power };
}

/**
 * log κ_F + `weight` × log κ₆₄, up to a constant. κ₆₄, the condition number in the Schatten
 * 64-norm, is a smooth stand-in for κ₂ that needs only products.
 */
export function blendedCondition(weight: number): EigenvectorMeasure {
  return (X, Y) => {
    const gram = timesTranspose(Y, Y);
    const squaredNorm = sum(diagonal(gram));
    const frobeniusSlope = scale(gram, -1 / squaredNorm);
    const ofX = schattenNorm(transposeTimes(X, X));
    const ofY = schattenNorm(gram);
    const slope = add(add(frobeniusSlope, ofX.power, weight), ofY.power, -weight);
    return {
      value: Math.log(squaredNorm) / 2 + weight * (ofX.logNorm + ofY.logNorm),
      slopeInX: transposeTimes(Y, slope),
    };
  };
}

/** -log |det X|: the unit vectors span the largest volume where this is least. */
export const lostVolume: EigenvectorMeasure = (X, Y) => ({
  value: -factorLU(X).logDeterminant(),
  slopeInX: scale(transpose(Y), -1),
});
