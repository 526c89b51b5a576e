import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { twoNorm } from '../../../linalg/svd';
import type { Complex } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { toModel, type System } from '../../../models/system';
import { pairByDistance } from '../../../numerics/assignment';
import { hessenbergEvaluator, valueAt } from '../../../numerics/frequency/evaluator';
import { instability, pointAt } from '../../../numerics/poles';
import { checkAtMost, type Check } from '../../analysis';
import { transferOf } from '../../shared/agreement';
import type { Errors } from './errors';
import { residuesOf } from './interpolation-step';
import type { Parts } from './parts';
import type { Reduction } from './reduction';

/** A minimum of the H2 error matches the model at each mirrored pole, along the residue's direction. */
function optimalityDefect(full: System, small: System): number {
  const { poles, inputs } = residuesOf(small);
  const [G, reduced] = [hessenbergEvaluator(full), hessenbergEvaluator(small)];
  const defects = poles.map((pole, k) => {
    const along = (evaluate: typeof G): complexMatrix.Dense =>
      complexMatrix.multiply(
        valueAt(evaluate, complex.scale(pole, -1)),
        complexMatrix.transpose(complexMatrix.block(inputs, k, k + 1)),
      );
    return twoNorm(complexMatrix.subtract(along(G), along(reduced))) / (twoNorm(along(G)) || 1);
  });
  return maximum([0, ...defects]);
}

function poleDrift(kept: readonly Complex[], all: readonly Complex[]): number {
  const partners = pairByDistance(kept, all);
  return maximum([0, ...kept.map((pole, k) => complex.distance(pole, all[partners[k]]) / (complex.abs(pole) || 1))]);
}

/** `noise` is the error that rounding alone leaves. */
export function checkReduction(
  method: string,
  { stable, schur }: Parts,
  reduction: Reduction,
  errors: Errors,
  noise: number,
): Check[] {
  const { system, fields } = reduction;
  const { dt } = stable;
  const [G, reduced] = [transferOf(toModel(stable)), transferOf(toModel(system))];
  const errorAt = (frequency: number): number =>
    twoNorm(
      frequency === Infinity
        ? complexMatrix.subtract(stable.D, system.D)
        : complexMatrix.subtract(G(pointAt(frequency, dt)), reduced(pointAt(frequency, dt))),
    );
  const checks = [
    checkAtMost(
      'New unstable poles',
      errors.poles.filter((pole) => instability(pole, dt) >= 0).length,
      0,
      'The reduced stable part must be stable itself.',
      'Choose another order.',
    ),
  ];
  if (errors.hinfError < Infinity) {
    const gap = Math.max(0, Math.abs(errorAt(errors.frequency) - errors.hinfError) - noise) / (errors.hinfError || 1);
    checks.push(
      checkAtMost(
        'Stated error',
        gap,
        1e-3,
        'The H∞ error differs by this share from that of both models solved again at its frequency.',
      ),
    );
  }
  if (fields.errorBound !== undefined) {
    checks.push(
      checkAtMost(
        'Error within its bound',
        errors.hinfError,
        1.001 * fields.errorBound + noise,
        'Theory bounds the H∞ error by twice the sum of the dropped Hankel values.',
        'Rounding dominates at this order.',
      ),
    );
  }
  if (method === 'balanced-dc')
    checks.push(
      checkAtMost(
        'DC gain',
        errorAt(0),
        1e-6 * errors.hinfError + noise,
        'The difference of the two steady-state gains.',
      ),
    );
  if (method.startsWith('modal'))
    checks.push(
      checkAtMost(
        'Kept poles',
        poleDrift(errors.poles, schur.values),
        1e-5,
        "The reduced model's poles differ by this share from poles of the model.",
      ),
    );
  if (fields.converged !== undefined) {
    checks.push(
      checkAtMost(
        'Optimality',
        optimalityDefect(stable, system),
        1e-5,
        'A minimum of the H2 error matches the model at its own mirrored poles; this is the relative miss.',
        'Allow more steps, or choose another order.',
      ),
    );
  }
  return [...checks, ...(reduction.checks ?? [])];
}
