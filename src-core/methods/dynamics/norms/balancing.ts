/**
 * Square-root balancing of a stable system. Tombs and Postlethwaite, "Truncated balanced realization of a stable
 * non-minimal state-space system", 1987. O(n³) once, and O(n² r) for each order r.
 */
import { columnRange, scaleSides, shift } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import type { Schur } from '../../../linalg/schur';
import { rankAbove, svd } from '../../../linalg/svd';
import { EPSILON, type Matrix } from '../../../linalg/types';
import { sum } from '../../../linalg/vector';
import type { System } from '../../../models/system';
import { gramianFactors, type GramianFactors } from './gramians';

export interface Balancing extends GramianFactors {
  /** One a state, falling. */
  hankelValues: Float64Array;
  /** The number of Hankel values above rounding, n eps σ₁. */
  minimalOrder: number;
  /** The first `order` ≤ `minimalOrder` states of the balanced realisation. */
  truncate(order: number): System;
  /** The projection that `truncate` applies. */
  bases(order: number): [W: Matrix, V: Matrix];
  /** Twice the sum of the Hankel values that this order drops, which bounds the H∞ error (Enns, 1984; Glover, 1984). */
  errorBound(order: number): number;
}

/** (W'AV, W'B, CV, D), for W'V = I. A sampled A is projected as A - I, so that rounding in W'V spares the slow poles. */
export function project(system: System, W: Matrix, V: Matrix): System {
  const origin = system.dt ? 1 : 0;
  return {
    ...system,
    A: shift(transposeTimes(W, multiply(shift(system.A, -origin), V)), origin),
    B: transposeTimes(W, system.B),
    C: multiply(system.C, V),
  };
}

/** `schur` is that of the system's A, if known. */
export function balanceGramians(system: System, schur?: Schur): Balancing {
  return balanceFactors(system, gramianFactors(system, schur));
}

export function balanceFactors(
  system: System,
  { controllabilityFactor, observabilityFactor }: GramianFactors,
): Balancing {
  const n = system.A.rows;
  const { U, values, V } = svd(transposeTimes(observabilityFactor, controllabilityFactor));
  const hankelValues = new Float64Array(n);
  hankelValues.set(values);
  const bases = (order: number): [W: Matrix, V: Matrix] => {
    const weights = values.slice(0, order).map((value) => 1 / Math.sqrt(value));
    const basis = (L: Matrix, X: Matrix): Matrix => scaleSides(null, multiply(L, columnRange(X, 0, order)), weights);
    return [basis(observabilityFactor, U), basis(controllabilityFactor, V)];
  };
  return {
    controllabilityFactor,
    observabilityFactor,
    hankelValues,
    minimalOrder: rankAbove(values, n * EPSILON * values[0]),
    bases,
    truncate: (order) => project(system, ...bases(order)),
    errorBound: (order) => 2 * sum(hankelValues.subarray(order)),
  };
}
