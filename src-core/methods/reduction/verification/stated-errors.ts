/**
 * Measures a published reduced model against the full one again, by other routes than
 * `reductionErrors` takes.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { block, columnRange } from '../../../linalg/matrix';
import type { Schur } from '../../../linalg/schur';
import { twoNorm } from '../../../linalg/svd';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import type { StateSpaceModel } from '../../../models/state-space';
import { standardForm, toModel, type System } from '../../../models/system';
import { hessenbergEvaluator } from '../../dynamics/frequency/condensed-forms';
import { pointsAt, responseAt, valueAt, type Evaluator } from '../../dynamics/frequency/evaluator';
import { directEvaluator } from '../../dynamics/frequency/resolvent';
import { naturalFrequency, pointAt, sampledPoint } from '../../dynamics/roots/poles';
import { accurateSchur } from '../accurate-schur';
import { h2ErrorByObservability, testFrequencies } from '../errors';
import type { StableSplit } from '../stable-split';

/** The published model, with the stable part that follows its unstable states. */
export interface PublishedModel {
  whole: System;
  /** Balanced. */
  stable: System;
  schur: Schur;
  evaluate: Evaluator;
}

/** The share to which both errors are promised. */
export const PROMISED_ACCURACY = 1e-3;

/** `unstableOrder` is the number of the model's first states that belong to its unstable part. */
export function splitPublished(model: StateSpaceModel, unstableOrder: number): PublishedModel {
  const whole = standardForm(model);
  const { A, B, C } = whole;
  const cut = Math.min(unstableOrder, A.rows);
  const rest = { ...whole, A: block(A, cut, A.rows, cut), B: block(B, cut, B.rows), C: columnRange(C, cut) };
  const { system: stable, schur } = accurateSchur(rest);
  return { whole, stable, schur, evaluate: hessenbergEvaluator(stable) };
}

/** G(s) by an elimination on the system's own matrices, which shares no transformation with the reduction. */
function solvedAt(system: System, s: Complex): ComplexMatrix {
  return valueAt(directEvaluator(toModel(system)), s);
}

/** The error of the stable part at one frequency, by an elimination for each model. */
export function errorAt(full: System, small: System, frequency: number): number {
  if (frequency === Infinity) return twoNorm(complexMatrix.subtract(full.D, small.D));
  const s = pointAt(frequency, full.dt);
  return twoNorm(complexMatrix.subtract(solvedAt(full, s), solvedAt(small, s)));
}

/** How far a stated value is from the one found, beyond `noise` and relative to the stated value. */
export function misstatement(stated: number, found: number, noise: number): number {
  if (stated === found) return 0;
  const excess = Math.max(0, Math.abs(found - stated) - noise);
  return excess === 0 ? 0 : excess / Math.abs(Number.isFinite(stated) ? stated : 0);
}

/** The largest of `stated` and the errors at every resonance of either model, and on a grid across them. */
export function largestSampledError(split: StableSplit, reduced: PublishedModel, stated: number): number {
  const { dt } = split.stable;
  const frequencies = testFrequencies([...split.schur.values, ...reduced.schur.values], dt);
  const points = pointsAt(frequencies, dt);
  const full = split.evaluate()(points);
  const small = reduced.evaluate(points);
  return frequencies.reduce((largest, _, k) => {
    const error = complexMatrix.subtract(responseAt(full, k), responseAt(small, k));
    // The Frobenius norm bounds the gain, and spares most of the SVDs.
    return complexMatrix.frobeniusNorm(error) <= largest ? largest : Math.max(largest, twoNorm(error));
  }, stated);
}

/**
 * The whole models' difference is the stable parts', and beyond the boundary that is below its H∞
 * norm. This is the excess, relative to the model's gain, at points beside the slowest and the
 * fastest kept pole.
 */
export function excessOfWhole(split: StableSplit, reduced: PublishedModel, hinfError: number): number {
  const { dt } = split.whole;
  const speedOf = (pole: Complex): number => Math.min(naturalFrequency(pole, dt), dt ? 1 / dt : Infinity);
  const slowestStable = split.schur.values.length > 0 ? minimum(split.schur.values.map(speedOf)) : 0;
  const fastestKept = maximum(split.unstablePoles.map(speedOf));
  const speeds = [slowestStable, fastestKept].filter((speed) => speed >= slowestStable && speed > 0);
  const excesses = (speeds.length > 0 ? speeds : [1 / (dt ?? 1)]).map((speed) => {
    const point = sampledPoint(complex.polar(1.13 * speed, 0.9), dt);
    const G = solvedAt(split.whole, point);
    const gap = twoNorm(complexMatrix.subtract(G, solvedAt(reduced.whole, point)));
    const excess = gap - (1 + PROMISED_ACCURACY) * hinfError - split.noise();
    return excess > 0 ? excess / twoNorm(G) : 0;
  });
  return maximum(excesses);
}

/** How far a stated H2 error is from that of the observability Gramian. */
export function h2Misstatement(split: StableSplit, reduced: PublishedModel, stated: number): number {
  const { stable, schur } = split;
  const found = h2ErrorByObservability(stable, schur, reduced.stable, reduced.schur);
  // Rounding of the size `noise` over the band of the poles.
  const speeds = [...schur.values, ...reduced.schur.values].map(complex.abs);
  const bandwidth = stable.dt ? 1 : maximum([0, ...speeds]);
  return misstatement(stated, found, split.noise() * Math.sqrt(bandwidth));
}
