/** The small problem that moves some modes, and leaves the others' poles and shapes alone. */
import * as complex from '../../linalg/complex';
import { eigenvalues } from '../../linalg/eigen';
import { block, columnRange, frobeniusNorm, scale } from '../../linalg/matrix';
import { transposeTimes } from '../../linalg/product';
import { reorderSchur } from '../../linalg/schur';
import { EPSILON, type Complex, type Matrix } from '../../linalg/types';
import { minimum } from '../../linalg/vector';
import { staircase } from '../../numerics/staircase';
import { coordinatesIn, openLoopModes, uncontrollablePart, type ControlPair, type ScaledPair } from './open-loop';
import { placementProblem, type PlacementProblem } from './problem';

/** Modes closer than this, relative to the plant's size, cannot be told apart. */
const SAME_MODE = 1e-9;

export interface IsolatedModes {
  problem: PlacementProblem;
  /** The modes that were to move, but that no input reaches. The problem needs there to be none. */
  unreached: Complex[];
}

/** The states ξ = `coordinates` x obey ξ' = Aξ + Bv, where the model's inputs are `scales` times v. */
interface ModalPair extends ControlPair {
  coordinates: Matrix;
  scales: Float64Array;
}

/** The problem for the modal states. Singular values up to `noise.A` and `noise.B` count as zero. */
export function modalProblem(
  { A, B, coordinates, scales }: ModalPair,
  noise: { A: number; B: number },
  poles: Complex[],
): IsolatedModes {
  // The staircase has one threshold, so B is scaled to have the same noise as A.
  const factor = noise.A > 0 && noise.B > 0 ? noise.A / noise.B : 1;
  const form = staircase(A, scale(B, factor), noise.A);
  const allScales = scales.map((value) => value * factor);
  return {
    problem: placementProblem(form, coordinates, allScales, poles),
    unreached: eigenvalues(uncontrollablePart(form)),
  };
}

/**
 * Orders the Schur form with the kept poles first, and takes the block of the `moved` ones, which
 * are places in `openLoopModes`. A gain on that block's states vanishes on every kept mode. Varga,
 * "A Schur method for pole assignment", 1981. O(n²) for each moved pole.
 */
export function isolateModes(pair: ScaledPair, moved: readonly number[], poles: Complex[]): IsolatedModes {
  const modes = openLoopModes(pair);
  const gaps = modes.values.map((value, k) => {
    if (moved.includes(k)) return Infinity;
    return minimum(moved.map((j) => complex.distance(value, modes.values[j])));
  });
  // An uncontrollable twin of a moved pole stays behind it, where no gain can reach it.
  const isTwin = (k: number): boolean => k >= pair.form.order && gaps[k] <= SAME_MODE * pair.size;
  const { T, Z, count: start } = reorderSchur(modes, (_, k) => !moved.includes(k) && !isTwin(k));
  const end = start + moved.length;
  const basis = columnRange(Z, start, end);
  const modal = {
    A: block(T, start, end, start, end),
    B: transposeTimes(basis, pair.B),
    coordinates: coordinatesIn(pair, basis),
    scales: pair.inputScales,
  };

  // Rounding turns an invariant subspace by about ε|A|/gap, which lends an unreached mode that much of B.
  const gap = minimum(gaps.filter((_, k) => !isTwin(k)));
  const angle = Math.max(pair.tolerance, Math.min(SAME_MODE, (EPSILON * pair.size) / gap));
  const noise = {
    A: Math.max(pair.tolerance * pair.size, angle * frobeniusNorm(modal.A)),
    B: angle * pair.size,
  };
  return modalProblem(modal, noise, poles);
}
