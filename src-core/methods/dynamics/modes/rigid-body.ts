/** Tells the motions of a structure that strain no spring from those that strain them a little. */
import { column } from '../../../linalg/matrix';
import { apply, mapEntries } from '../../../linalg/operations';
import type { LowestModes } from '../../../linalg/sparse/lowest-modes';
import { EPSILON, type Matrix, type RealMatrix } from '../../../linalg/types';
import { dot, indices } from '../../../linalg/vector';

/** A strain energy within this many roundings of its terms is none. */
export const RIGID_ROUNDINGS = 20;

/**
 * For each pair of columns, y'Kx, or exactly 0 where rounding cannot tell it from that: below 20
 * eps |y|'|K||x|. Judging against the top frequency instead would lose true modes: a sandwich
 * beam's first stands at 1900 eps.
 */
export function strainEnergies(K: RealMatrix, X: Matrix, Y: Matrix = X): number[] {
  const forces = apply(K, X);
  const sizes = apply(mapEntries(K, Math.abs), mapEntries(X, Math.abs));
  return indices(X.cols).map((j) => {
    const energy = dot(column(Y, j), column(forces, j));
    const sizeOfTerms = dot(column(Y, j).map(Math.abs), column(sizes, j));
    return Math.abs(energy) <= RIGID_ROUNDINGS * EPSILON * sizeOfTerms ? 0 : energy;
  });
}

/** The ω² of modes from the sparse solver, with exactly 0 for a rigid-body mode by the same rule. */
export function squaredFrequencies({ values, roundings }: LowestModes): Float64Array {
  return values.map((value, k) => (Math.abs(value) <= RIGID_ROUNDINGS * roundings[k] ? 0 : value));
}
