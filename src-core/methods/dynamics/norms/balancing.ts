/**
 * Square-root balancing of a stable system. Tombs and Postlethwaite, "Truncated balanced
 * realization of a stable non-minimal state-space system", 1987. O(n³) once, and O(n² r) for each
 * order r.
 */
import { keptWith } from '../../../base/lazy';
import { columnRange, scaleSides, shift } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import type { Schur } from '../../../linalg/schur';
import { rankAbove, svd } from '../../../linalg/svd';
import { EPSILON, type Matrix } from '../../../linalg/types';
import { sum } from '../../../linalg/vector';
import type { Model } from '../../../models/model';
import type { System } from '../../../models/system';
import { balancedForm, balancedSchur } from '../realization/balanced-form';
import { gramianFactors, type GramianFactors } from './gramians';

export interface Balancing extends GramianFactors {
  /** One a state, falling. */
  hankelValues: Float64Array;
  /** The number of Hankel values above rounding, n eps σ₁. */
  minimalOrder: number;
  /** The first `order` ≤ `minimalOrder` states of the balanced realisation. */
  truncate(order: number): System;
  /** The projection that `truncate` applies, with W'V = I. */
  bases(order: number): { W: Matrix; V: Matrix };
  /**
   * Twice the sum of the Hankel values that this order drops, which bounds the H∞ error (Enns,
   * 1984; Glover, 1984).
   */
  errorBound(order: number): number;
}

/**
 * (W'AV, W'B, CV, D), for W'V = I. A sampled A is projected as A - I, so that rounding in W'V
 * spares the slow poles.
 */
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
  const { controllabilityFactor, observabilityFactor } = gramianFactors(system, schur);
  const n = system.A.rows;
  const hankel = svd(transposeTimes(observabilityFactor, controllabilityFactor));
  const hankelValues = new Float64Array(n);
  hankelValues.set(hankel.values);

  function bases(order: number): { W: Matrix; V: Matrix } {
    const weights = hankel.values.slice(0, order).map((value) => 1 / Math.sqrt(value));
    const basis = (L: Matrix, X: Matrix): Matrix => scaleSides(null, multiply(L, columnRange(X, 0, order)), weights);
    return { W: basis(observabilityFactor, hankel.U), V: basis(controllabilityFactor, hankel.V) };
  }

  function truncate(order: number): System {
    const { W, V } = bases(order);
    return project(system, W, V);
  }

  return {
    controllabilityFactor,
    observabilityFactor,
    hankelValues,
    minimalOrder: rankAbove(hankel.values, n * EPSILON * hankel.values[0]),
    bases,
    truncate,
    errorBound: (order) => 2 * sum(hankelValues.subarray(order)),
  };
}

/**
 * Of a stable model's `balancedForm`. It is kept with the model, and serves both its norms and its
 * reductions.
 */
export const modelBalancing = keptWith((model: Model) => balanceGramians(balancedForm(model), balancedSchur(model)));
