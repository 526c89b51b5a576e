/** The evidence for a reduced state-space model, from the full model and the published fields. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { block, columnRange } from '../../../linalg/matrix';
import type { Schur } from '../../../linalg/schur';
import { twoNorm } from '../../../linalg/svd';
import type { Complex } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import { hessenbergEvaluator } from '../../../methods/dynamics/frequency/condensed-forms';
import { pointsAt, responseAt, type Evaluator } from '../../../methods/dynamics/frequency/evaluator';
import { instability, naturalFrequency, pointAt } from '../../../methods/dynamics/roots/poles';
import { settledStates } from '../../../methods/reduction/accurate-schur';
import { h2ErrorBySight, telltaleFrequencies } from '../../../methods/reduction/errors';
import { solvedAt } from '../../../methods/reduction/responses';
import type { Parts } from '../../../methods/reduction/stable-split';
import { standardForm, type System } from '../../../models/system';
import { checkAtMost, type Check } from '../../analysis';
import { methodChecks } from './method-checks';
import type { Options } from './options';
import type { ReduceFields } from './present';

/** The published model, whose first states are the unstable part. */
export interface Reduced {
  whole: System;
  /** Balanced. */
  stable: System;
  schur: Schur;
  evaluate: Evaluator;
}

/** The share to which both errors are promised. */
const PROMISED = 1e-3;

function takeApart({ model }: ReduceFields, unstable: number): Reduced {
  const whole = standardForm(model);
  const { A, B, C } = whole;
  const cut = Math.min(unstable, A.rows);
  const { system: stable, schur } = settledStates({
    ...whole,
    A: block(A, cut, A.rows, cut),
    B: block(B, cut, B.rows),
    C: columnRange(C, cut),
  });
  return { whole, stable, schur, evaluate: hessenbergEvaluator(stable) };
}

/** The error of the stable part at one frequency, by an elimination for each model. */
function errorAt(full: System, small: System, frequency: number): number {
  if (frequency === Infinity) return twoNorm(complexMatrix.subtract(full.D, small.D));
  const s = pointAt(frequency, full.dt);
  return twoNorm(complexMatrix.subtract(solvedAt(full, s), solvedAt(small, s)));
}

/** Beyond `noise`, relative to the stated value. */
function misstatement(stated: number, found: number, noise: number): number {
  if (stated === found) return 0;
  const excess = Math.max(0, Math.abs(found - stated) - noise);
  return excess === 0 ? 0 : excess / Math.abs(Number.isFinite(stated) ? stated : 0);
}

/** The largest of `stated` and the errors at every resonance of either model, and on a grid across them. */
function largestSampledError(parts: Parts, reduced: Reduced, stated: number): number {
  const { dt } = parts.stable;
  const frequencies = telltaleFrequencies([...parts.schur.values, ...reduced.schur.values], dt);
  const points = pointsAt(frequencies, dt);
  const full = parts.evaluate()(points);
  const small = reduced.evaluate(points);
  return frequencies.reduce((largest, _, k) => {
    const error = complexMatrix.subtract(responseAt(full, k), responseAt(small, k));
    // The Frobenius norm bounds the gain, and spares most of the SVDs.
    return complexMatrix.frobeniusNorm(error) <= largest ? largest : Math.max(largest, twoNorm(error));
  }, stated);
}

/**
 * The whole models' difference is the stable parts', and beyond the boundary that is below its H∞ norm. This is the
 * excess, relative to the model's gain, at points beside the slowest and the fastest kept pole.
 */
function excessOfWhole(parts: Parts, reduced: Reduced, hinfError: number): number {
  const { dt } = parts.whole;
  const speedOf = (pole: Complex): number => Math.min(naturalFrequency(pole, dt), dt ? 1 / dt : Infinity);
  const slowestStable = parts.schur.values.length > 0 ? minimum(parts.schur.values.map(speedOf)) : 0;
  const fastestKept = maximum(parts.unstablePoles.map(speedOf));
  const speeds = [slowestStable, fastestKept].filter((speed) => speed >= slowestStable && speed > 0);
  const excesses = (speeds.length > 0 ? speeds : [1 / (dt ?? 1)]).map((speed) => {
    const s = complex.polar(1.13 * speed, 0.9);
    const point = dt ? complex.exp(complex.scale(s, dt)) : s;
    const G = solvedAt(parts.whole, point);
    const gap = twoNorm(complexMatrix.subtract(G, solvedAt(reduced.whole, point)));
    const excess = gap - (1 + PROMISED) * hinfError - parts.noise();
    return excess > 0 ? excess / twoNorm(G) : 0;
  });
  return maximum(excesses);
}

function errorChecks(fields: ReduceFields, parts: Parts, reduced: Reduced): Check[] {
  const { hinfError, hinfFrequency, h2Error } = fields;
  const { stable, schur } = parts;
  const noise = parts.noise();
  const atPeak = hinfFrequency >= 0 ? errorAt(stable, reduced.stable, hinfFrequency) : Infinity;
  const highest = largestSampledError(parts, reduced, hinfError);
  // Rounding of the size `noise` over the band of the poles.
  const bandwidth = stable.dt ? 1 : maximum([0, ...[...schur.values, ...reduced.schur.values].map(complex.abs)]);
  return [
    checkAtMost(
      'Stated error',
      misstatement(hinfError, atPeak, noise),
      PROMISED,
      'The H∞ error differs by this share from that of both models solved again at its frequency.',
    ),
    checkAtMost(
      'No larger error',
      misstatement(hinfError, highest, noise),
      PROMISED,
      'At the resonances of both models and on a grid, the error exceeds the stated H∞ error by this share.',
    ),
    checkAtMost(
      'H2 error',
      misstatement(h2Error, h2ErrorBySight(stable, schur, reduced.stable, reduced.schur), noise * Math.sqrt(bandwidth)),
      PROMISED,
      'The H2 error, from the controllability Gramian, differs by this share from that of the observability Gramian.',
    ),
  ];
}

export function checkReduction(fields: ReduceFields, parts: Parts, options: Options): Check[] {
  const { dt } = parts.stable;
  const unstable = parts.unstablePoles.length;
  const reduced = takeApart(fields, unstable);
  const newlyUnstable = reduced.schur.values.filter((pole) => instability(pole, dt) >= 0).length;
  const checks = [
    checkAtMost(
      'Orders',
      Math.abs(fields.order - reduced.whole.A.rows) +
        Math.abs(fields.unstableOrder - unstable) +
        Number(fields.model.dt !== dt),
      0,
      'The reduced model has the stated order and the same sample time, and the count of poles that do not decay is right.',
    ),
    checkAtMost(
      'New unstable poles',
      newlyUnstable,
      0,
      'The reduced stable part must be stable itself.',
      'Choose another order.',
    ),
  ];
  if (newlyUnstable > 0) return checks;
  checks.push(...errorChecks(fields, parts, reduced));
  if (unstable > 0) {
    checks.push(
      checkAtMost(
        'Unstable part',
        excessOfWhole(parts, reduced, fields.hinfError),
        PROMISED / 10,
        'Beside the kept poles, the whole models differ by this share more than the H∞ error allows.',
      ),
    );
  }
  if (fields.method === 'balanced-dc') {
    checks.push(
      checkAtMost(
        'DC gain',
        errorAt(parts.stable, reduced.stable, 0),
        1e-6 * fields.hinfError + parts.noise(),
        'The difference of the two steady-state gains.',
      ),
    );
  }
  return [...checks, ...methodChecks(fields, parts, reduced, options)];
}
