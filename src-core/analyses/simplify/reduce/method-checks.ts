/** The evidence for what each method of reduction claims beyond its errors. */
import type { StableSplit } from '../../../methods/reduction/stable-split';
import type { ReducedModel } from '../../../methods/reduction/state-space';
import {
  fractionMisfit,
  freeResponseMisfit,
  hankelMisfit,
  optimalityDefect,
  poleDrift,
} from '../../../methods/reduction/verification/method-claims';
import { errorAt, type PublishedModel } from '../../../methods/reduction/verification/stated-errors';
import { checkAtMost, type Check } from '../../analysis';
import type { ReduceOptions } from './options';

/** A tenth of the third digit. */
const AGREEMENT = 1e-4;

function balancingChecks(
  values: Float64Array,
  fields: ReducedModel,
  split: StableSplit,
  reduced: PublishedModel,
): Check[] {
  const { errorBound = NaN, hinfError } = fields;
  const kept = reduced.stable.A.rows;
  return [
    checkAtMost(
      'Hankel values',
      hankelMisfit(values, errorBound, split, kept),
      AGREEMENT,
      'The squares of the Hankel values sum to the trace of the product of the Gramians, ' +
        'and the bound is twice the sum of the dropped ones, to this share.',
    ),
    checkAtMost(
      'Error within its bound',
      hinfError,
      1.001 * errorBound + split.noise(),
      'Theory bounds the H∞ error by twice the sum of the dropped Hankel values.',
      'Rounding dominates at this order.',
    ),
    checkAtMost(
      'Error above its floor',
      values[kept] ?? 0,
      1.001 * hinfError + split.noise(),
      'The first dropped Hankel value, which no model of this order can beat, must not exceed the stated H∞ error.',
      'Rounding dominates at this order.',
    ),
  ];
}

function modalChecks(
  fields: ReducedModel,
  split: StableSplit,
  reduced: PublishedModel,
  { x0 }: ReduceOptions,
): Check[] {
  const checks = [
    checkAtMost(
      'Kept poles',
      poleDrift(reduced.schur.values, split.schur.values, split.stable.dt),
      1e-5,
      "The reduced model's poles differ by this share from poles of the model.",
    ),
  ];
  if (!x0) return checks;
  return [
    ...checks,
    checkAtMost(
      'Initial state',
      fields.x0 ? freeResponseMisfit(split, reduced, x0, fields.x0) : Infinity,
      AGREEMENT,
      'From the two initial states, the kept modes differ by this share of the free response.',
    ),
  ];
}

function optimumChecks({ converged, num, den }: ReducedModel, split: StableSplit, reduced: PublishedModel): Check[] {
  const checks: Check[] = [];
  // An iteration that did not converge claims no minimum, and has said so in a warning.
  if (converged) {
    const meaning = 'A minimum of the H2 error matches the model at its own mirrored poles; this is the relative miss.';
    const advice = 'Allow more steps, or choose another order.';
    checks.push(checkAtMost('Optimality', optimalityDefect(split, reduced), 1e-5, meaning, advice));
  }
  if (num && den) {
    const meaning = 'The numerators over the denominator differ by this share from the reduced model.';
    checks.push(checkAtMost('Fraction', fractionMisfit(num, den, reduced), AGREEMENT, meaning));
  }
  return checks;
}

function checkDcGain({ hinfError }: ReducedModel, split: StableSplit, reduced: PublishedModel): Check {
  const difference = errorAt(split.stable, reduced.stable, 0);
  const limit = 1e-6 * hinfError + split.noise();
  return checkAtMost('DC gain', difference, limit, 'The difference of the two steady-state gains.');
}

function familyChecks(
  fields: ReducedModel,
  split: StableSplit,
  reduced: PublishedModel,
  options: ReduceOptions,
): Check[] {
  const { method, hankelSingularValues } = fields;
  if (hankelSingularValues) return balancingChecks(hankelSingularValues, fields, split, reduced);
  if (method.startsWith('modal')) return modalChecks(fields, split, reduced, options);
  return optimumChecks(fields, split, reduced);
}

export function methodChecks(
  fields: ReducedModel,
  split: StableSplit,
  reduced: PublishedModel,
  options: ReduceOptions,
): Check[] {
  const ofDcGain = fields.method === 'balanced-dc' ? [checkDcGain(fields, split, reduced)] : [];
  return [...ofDcGain, ...familyChecks(fields, split, reduced, options)];
}
