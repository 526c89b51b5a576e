/** Second opinions on an update, from its stated parameters, frequencies and shapes. */
import { column, matrixOf } from '../../../linalg/matrix';
import { applyToVector } from '../../../linalg/operations';
import type { Matrix } from '../../../linalg/types';
import { dot, indexOfMaximum, indices } from '../../../linalg/vector';
import { countingMargin, negativeInertia, type ModeEvidence } from '../mode-evidence';
import type { UpdateProblem } from './problem';

/** Up to so many coordinates times modes, each frequency is counted; above, only the highest. */
const MAX_SIZE_TO_COUNT_ALL = 2000;

/**
 * How many of the frequencies are not those of the matched modes at these parameters. Two
 * factorisations for each.
 */
export function countMisplacedFrequencies(
  { family, modes }: UpdateProblem,
  parameters: Float64Array,
  frequencies: Float64Array,
  evidence: readonly ModeEvidence[],
): number {
  if (frequencies.length !== modes.length) return modes.length;
  const countBelow = (square: number): number => negativeInertia(family, [-square, 1, ...parameters]);

  function isInPlace(k: number): boolean {
    const omega = frequencies[k];
    const margin = countingMargin(omega, evidence[k]);
    return omega > 0 && countBelow(omega ** 2 - margin) <= modes[k] && countBelow(omega ** 2 + margin) > modes[k];
  }

  const canCountAll = family.order * modes.length <= MAX_SIZE_TO_COUNT_ALL;
  const tested = canCountAll ? indices(modes.length) : [indexOfMaximum(modes)];
  return tested.filter((k) => !isInPlace(k)).length;
}

/** ∂ωᵢ/∂pⱼ = φᵢ'Kⱼφᵢ / 2ωᵢ, for shapes at unit modal mass. */
export function sensitivityOfShapes({ parts }: UpdateProblem, frequencies: Float64Array, shapes: Matrix): Matrix {
  return matrixOf(frequencies.length, parts.length, (i, j) => {
    const shape = column(shapes, i);
    return dot(shape, applyToVector(parts[j], shape)) / (2 * frequencies[i]);
  });
}
