/** The evidence for a placement, from the plant and the published fields. No eigensolver takes part. */
import { formatNumber } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { subtract, transpose } from '../../../linalg/matrix';
import { apply, mapEntries } from '../../../linalg/operations';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { maxAbs, minimum, norm, sum } from '../../../linalg/vector';
import { poleError } from '../../../methods/placement/poles';
import { eigenvectorResidual } from '../../../methods/placement/state-feedback/eigenstructure';
import type { PlacementPlant } from '../../../methods/placement/state-feedback/plant';
import { schurDefect } from '../../../methods/placement/state-feedback/schur-vectors';
import {
  estimateSensitivity,
  inherentCondition,
  MAX_HARMLESS_CONDITION,
} from '../../../methods/placement/state-feedback/sensitivity';
import { poleTarget, scaledMiss, type PoleTarget } from '../../../methods/placement/state-feedback/target';
import type { StateSpaceModel } from '../../../models/state-space';
import { characteristicMisfit } from '../../../numerics/characteristic';
import { preciseClosedLoop } from '../../../numerics/equations/regulator';
import type { PreciseMatrix } from '../../../numerics/precise/matrix';
import { checkAtMost, type Check } from '../../analysis';
import { checkPoleError } from '../shared/placement/sentences';
import type { PlacementOptions } from './options';
import type { PlacementFields } from './results';

export const REMEDY = 'Spread the poles, move fewer of them or less far, or add an actuator or sensor.';

/** A tenth of the third digit. */
const AGREEMENT = 1e-4;
/** Half of the digits. */
const MAX_RESIDUAL = 1e-8;
/** The power method comes within a few per cent of each of two norms. */
const ESTIMATE_SLACK = 0.06;

function relativeGap(a: number, b: number): number {
  return a === b ? 0 : Math.abs(a - b) / Math.min(Math.abs(a), Math.abs(b));
}

/** The residual, or how far the vectors' lengths are from 1. */
function eigenvectorDefect(closed: Matrix, { poles, eigenvectors: X }: PlacementFields): number {
  if (X.cols !== closed.rows || poles.length !== closed.rows) return Infinity;
  const lengthErrors = complexMatrix.columnNorms(X).map((length) => length - 1);
  return Math.max(eigenvectorResidual(closed, X, poles), maxAbs(lengthErrors));
}

/** The stated condition numbers against a separate estimate. */
function sensitivityGap({ eigenvectors: X, conditionNumber, poleConditions }: PlacementFields): number {
  if (X.rows !== X.cols || poleConditions.length !== X.cols) return Infinity;
  const estimate = estimateSensitivity(X);
  if (!estimate) return Infinity;
  const gaps = estimate.poleConditions.map((value, j) => Math.abs(poleConditions[j] / value - 1));
  return Math.max(...gaps, Math.abs(conditionNumber / estimate.conditionNumber - 1));
}

/** EL against `gain`, each entry relative to the terms that make it. */
function observerGap({ E }: StateSpaceModel, gain: Matrix, L: Matrix): number {
  const sizesOfL = mapEntries(L, Math.abs);
  const sizes = (E ? apply(mapEntries(E, Math.abs), sizesOfL) : sizesOfL).data;
  const floor = EPSILON * maxAbs(sizes);
  const gaps = subtract(E ? apply(E, L) : L, gain).data;
  return maxAbs(gaps.map((gap, k) => (gap === 0 ? 0 : gap / (sizes[k] + floor))));
}

/** How far the fields that follow from others are from doing so. */
function consistencyGap(fields: PlacementFields, target: PoleTarget, plant: PlacementPlant): number {
  const { gain, L, gainNorm, poles, blockSizes, uncontrollablePoles, keptPoles } = fields;
  const n = plant.A.rows;
  if (poles.length !== n || target.poles.length !== n) return Infinity;
  // A partial placement can find more uncontrollable poles than the whole plant's staircase does.
  const unlisted = n - sum(blockSizes) - uncontrollablePoles.length;
  const addsUp = keptPoles.length > 0 ? unlisted <= 0 : unlisted === 0;
  const shiftOf = (pole: Complex): number =>
    minimum(poles.map((other, j) => complex.distance(pole, other) / target.sizes[j]));
  return Math.max(
    addsUp && blockSizes.every(Number.isInteger) ? 0 : 1,
    relativeGap(gainNorm, norm(gain.data)),
    relativeGap(fields.poleError, poleError(poles, target.poles)),
    L ? observerGap(plant.model, gain, L) : 0,
    ...uncontrollablePoles.map(shiftOf),
  );
}

function checkPoles(poles: Complex[], target: PoleTarget, closed: PreciseMatrix): Check[] {
  const error = poles.length === target.poles.length ? poleError(poles, target.poles) : Infinity;
  const origin = target.sampled ? 'z = 1' : 's = 0';
  return [
    checkPoleError(error, 'their size or to 1', REMEDY),
    checkAtMost(
      'Slow poles',
      scaledMiss(poles, target),
      AGREEMENT,
      `The largest miss of a pole, relative to its own distance from ${origin}.`,
      REMEDY,
    ),
    checkAtMost(
      'Poles of the gain',
      characteristicMisfit(closed, poles, target.sampled),
      AGREEMENT,
      "The listed poles' polynomial differs by this share from the closed loop's determinant.",
      REMEDY,
    ),
  ];
}

function checkCondition(inherent: number, stated: number): Check {
  const opening = inherent < stated ? 'In balanced states, an' : 'An';
  const meaning =
    `${opening} error in the closed-loop matrix moves a pole by at most ` +
    `${formatNumber(inherent, 3)} times its size.`;
  return checkAtMost('Condition number', inherent, MAX_HARMLESS_CONDITION, meaning, REMEDY);
}

export function checkPlacement(fields: PlacementFields, plant: PlacementPlant, options: PlacementOptions): Check[] {
  const { gain, poles, keptPoles, eigenvectors, conditionNumber, schurVectors } = fields;
  const closed = preciseClosedLoop(plant.precise, options.observer ? transpose(gain) : gain);
  const target = poleTarget(options.poles, keptPoles, Boolean(plant.dt));
  const inherent = inherentCondition(eigenvectors, conditionNumber, plant);
  const checks = [
    ...checkPoles(poles, target, closed),
    checkCondition(inherent, conditionNumber),
    checkAtMost(
      'Eigenvector residual',
      eigenvectorDefect(closed.high, fields),
      MAX_RESIDUAL,
      'How far the reported eigenvectors are from unit ones of the closed loop, relative to its norm.',
      'The condition numbers may be off.',
    ),
    checkAtMost(
      'Consistency',
      consistencyGap(fields, target, plant),
      AGREEMENT,
      'The stated norm, pole error and counts agree with the gain and the poles to this share.',
    ),
  ];
  // Beyond that limit there is a warning already, and rounding decides the condition numbers' digits.
  if (inherent <= MAX_HARMLESS_CONDITION) {
    const meaning = 'The condition numbers differ by this share from a separate calculation.';
    checks.push(checkAtMost('Stated sensitivity', sensitivityGap(fields), ESTIMATE_SLACK, meaning));
  }
  if (schurVectors) {
    const meaning = 'How far the Schur vectors are from orthogonal, and from making the closed loop block triangular.';
    checks.push(checkAtMost('Schur vectors', schurDefect(closed.high, schurVectors), MAX_RESIDUAL, meaning));
  }
  return checks;
}
