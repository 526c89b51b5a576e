/**
 * The worst frequency for a Hermitian Δ with one column in B. Such a Δ is a real number, and exists
 * only where G is real. No search meets those frequencies, so they are found as the zeros of
 * G - G^H on the axis, by QZ, and then polished as roots of Im G. O(n³).
 */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { generalizedEigen } from '../../linalg/eigen';
import { blockDiagonal, identity, scale, zeros } from '../../linalg/matrix';
import type { Complex, ComplexMatrix } from '../../linalg/types';
import { indexOfMaximum, maximum } from '../../linalg/vector';
import { findRoot } from '../../numerics/scalar-search';
import { withMidpoints } from '../dynamics/norms/level-sets';
import { gainNoise, type DenseLoop } from './dense-loop';
import { isWithin, type FrequencyInterval, type WorstFrequency } from './worst-frequency';

/** G(0) counts as real if the sine of its phase is below this. */
const REAL_AT_REST = 1e-9;
/** Of a root, relative to its bracket: below rounding, since the phase is steep at a sharp resonance. */
const ROOT_TOLERANCE = 1e-17;

/**
 * 0 and the imaginary parts of the finite zeros of G - G^H, rising. Every real point is near one of
 * them.
 */
function candidateFrequencies({ A, B, C }: DenseLoop): Float64Array {
  const { adjoint, mapParts, frobeniusNorm } = complexMatrix;
  const scaled = (X: complexMatrix.Dense, factor: number): ComplexMatrix => mapParts(X, (part) => scale(part, factor));
  const b = scaled(B, frobeniusNorm(A) / (frobeniusNorm(B) || 1));
  const c = scaled(C, frobeniusNorm(A) / (frobeniusNorm(C) || 1));
  const pencil = complexMatrix.fromBlocks([
    [A, null, b],
    [null, scaled(adjoint(A), -1), adjoint(c)],
    [c, adjoint(b), null],
  ]);
  const E = blockDiagonal(identity(2 * A.rows), zeros(1));
  const { alpha, beta } = generalizedEigen(complexMatrix.realIfPossible(pencil), E);
  const frequencies = alpha.map((value, k) => value.im / beta[k]).filter((w) => Number.isFinite(w) && w !== 0);
  return Float64Array.from(new Set([0, ...frequencies])).sort();
}

/** Rising frequencies with one candidate between each two. */
function bracketEdges(candidates: Float64Array, speed: number): number[] {
  const midpoints = withMidpoints(candidates).filter((_, k) => k % 2 === 1);
  return [2 * candidates[0] - speed, ...midpoints, 2 * candidates[candidates.length - 1] + speed];
}

export function worstRealPoint(loop: DenseLoop, range: FrequencyInterval): WorstFrequency {
  const G = (w: number): Complex => complexMatrix.entry(loop.at(w), 0, 0);
  const sineOfPhase = (w: number): number => {
    const value = G(w);
    return value.im / complex.abs(value) || 0;
  };
  const speed = maximum(loop.poles.map(complex.abs));
  const edges = bracketEdges(candidateFrequencies(loop), speed);
  const sines = edges.map(sineOfPhase);

  // Each change of sign counts: at a sharp resonance no frequency that a double can hold makes G quite real.
  const roots = Math.abs(sineOfPhase(0)) <= REAL_AT_REST ? [0] : [];
  for (let k = 0; k + 1 < edges.length; k++) {
    if (!(sines[k] * sines[k + 1] < 0)) continue;
    const tolerance = ROOT_TOLERANCE * Math.min(edges[k + 1] - edges[k], speed);
    roots.push(findRoot(sineOfPhase, edges[k], edges[k + 1], tolerance, sines[k], sines[k + 1]));
  }

  const realPoints = roots.filter((w) => isWithin(w, range));
  const gains = realPoints.map((w) => complex.abs(G(w)));
  const best = indexOfMaximum(gains);
  const found = gains[best] > gainNoise(loop);
  return { gain: found ? gains[best] : 0, frequency: found ? realPoints[best] : 0, iterations: 1, converged: true };
}
