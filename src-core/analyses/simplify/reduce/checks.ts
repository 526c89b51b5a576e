/** The evidence for a reduced state-space model, from the full model and the published fields. */
import { instability } from '../../../methods/dynamics/roots/poles';
import type { StableSplit } from '../../../methods/reduction/stable-split';
import type { ReducedModel } from '../../../methods/reduction/state-space';
import {
  errorAt,
  excessOfWhole,
  h2Misstatement,
  largestSampledError,
  misstatement,
  PROMISED_ACCURACY,
  splitPublished,
  type PublishedModel,
} from '../../../methods/reduction/verification/stated-errors';
import { checkAtMost, type Check } from '../../analysis';
import { methodChecks } from './method-checks';
import type { ReduceOptions } from './options';

function errorChecks(
  { hinfError, hinfFrequency, h2Error }: ReducedModel,
  split: StableSplit,
  reduced: PublishedModel,
): Check[] {
  const noise = split.noise();
  const atPeak = hinfFrequency >= 0 ? errorAt(split.stable, reduced.stable, hinfFrequency) : Infinity;
  const highest = largestSampledError(split, reduced, hinfError);
  return [
    checkAtMost(
      'Stated error',
      misstatement(hinfError, atPeak, noise),
      PROMISED_ACCURACY,
      'The H∞ error differs by this share from that of both models solved again at its frequency.',
    ),
    checkAtMost(
      'No larger error',
      misstatement(hinfError, highest, noise),
      PROMISED_ACCURACY,
      'At the resonances of both models and on a grid, the error exceeds the stated H∞ error by this share.',
    ),
    checkAtMost(
      'H2 error',
      h2Misstatement(split, reduced, h2Error),
      PROMISED_ACCURACY,
      'The H2 error, from the controllability Gramian, differs by this share from that of the observability Gramian.',
    ),
  ];
}

function checkOrders({ order, unstableOrder, model }: ReducedModel, split: StableSplit): Check {
  const faults =
    Math.abs(order - model.A.rows) +
    Math.abs(unstableOrder - split.unstablePoles.length) +
    Number(model.dt !== split.stable.dt);
  return checkAtMost(
    'Orders',
    faults,
    0,
    'The reduced model has the stated order and the same sample time, ' +
      'and the count of poles that do not decay is right.',
  );
}

function checkUnstablePart({ hinfError }: ReducedModel, split: StableSplit, reduced: PublishedModel): Check {
  return checkAtMost(
    'Unstable part',
    excessOfWhole(split, reduced, hinfError),
    PROMISED_ACCURACY / 10,
    'Beside the kept poles, the whole models differ by this share more than the H∞ error allows.',
  );
}

export function checkReduction(fields: ReducedModel, split: StableSplit, options: ReduceOptions): Check[] {
  const reduced = splitPublished(fields.model, split.unstablePoles.length);
  const newlyUnstable = reduced.schur.values.filter((pole) => instability(pole, split.stable.dt) >= 0).length;
  const checks = [
    checkOrders(fields, split),
    checkAtMost(
      'New unstable poles',
      newlyUnstable,
      0,
      'The reduced stable part must be stable itself.',
      'Choose another order.',
    ),
  ];
  if (newlyUnstable > 0) return checks;
  checks.push(...errorChecks(fields, split, reduced));
  if (split.unstablePoles.length > 0) checks.push(checkUnstablePart(fields, split, reduced));
  return [...checks, ...methodChecks(fields, split, reduced, options)];
}
