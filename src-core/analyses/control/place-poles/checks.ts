/** The evidence for a placement, from the plant and the published fields. No eigensolver takes part. */
import { formatNumber } from '../../../base/format';
import { createRandom } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import * as dense from '../../../linalg/matrix';
import { apply, mapEntries } from '../../../linalg/operations';
import { randomMatrix } from '../../../linalg/random-matrix';
import { EPSILON, type Complex, type ComplexMatrix, type Matrix } from '../../../linalg/types';
import { indices, maxAbs, maximum, minimum, norm, sum } from '../../../linalg/vector';
import { poleError } from '../../../methods/placement/poles';
import { eigenvectorResidual } from '../../../methods/placement/state-feedback/eigenstructure';
import type { Fields } from '../../../methods/placement/state-feedback/place';
import type { Plant } from '../../../methods/placement/state-feedback/plant';
import { schurDefect } from '../../../methods/placement/state-feedback/schur-vectors';
import { inherentCondition, inverseOf, REMEDY, SENSITIVE } from '../../../methods/placement/state-feedback/sensitivity';
import { scaledMiss, targetOf, type Target } from '../../../methods/placement/state-feedback/target';
import { closedLoop } from '../../../numerics/equations/riccati-newton';
import { characteristicMisfit } from '../../../numerics/precise/poles';
import { checkAtMost, type Check } from '../../analysis';
import { checkPoleError } from '../shared/placement/closed-loop';
import type { Options } from './options';

/** A tenth of the third digit. */
const AGREEMENT = 1e-4;
/** Half of the digits. */
const RESIDUAL = 1e-8;

function relativeGap(a: number, b: number): number {
  return a === b ? 0 : Math.abs(a - b) / Math.min(Math.abs(a), Math.abs(b));
}

/** The residual, or how far the vectors' lengths are from 1. */
function eigenvectorDefect(closed: Matrix, { poles, eigenvectors: X }: Fields): number {
  if (X.cols !== closed.rows || poles.length !== closed.rows) return Infinity;
  const lengths = complexMatrix.columnNorms(X);
  return Math.max(eigenvectorResidual(closed, X, poles), maxAbs(lengths.map((length) => length - 1)));
}

/** From a random start, this many steps come within a few per cent of a norm, whatever the other singular values. */
const POWER_STEPS = 40;
const POWER_STARTS = 2;
const NORM_SLACK = 0.06;

/** |X|₂ from below, by the power method. O(n²) a step. */
function estimateNorm(X: ComplexMatrix): number {
  const adjoint = complexMatrix.adjoint(X);
  let v = complexMatrix.from(randomMatrix(createRandom(1), X.cols, POWER_STARTS));
  let estimate = 0;
  for (let step = 0; step < POWER_STEPS; step++) {
    v = complexMatrix.multiply(adjoint, complexMatrix.normalizeColumns(complexMatrix.multiply(X, v)));
    const previous = estimate;
    estimate = maximum(complexMatrix.columnNorms(v));
    v = complexMatrix.normalizeColumns(v);
    if (estimate <= (1 + 1e-4) * previous) break;
  }
  return estimate;
}

/** The condition numbers again, from the left eigenvectors by another elimination and norms by the power method. */
function conditionMisfit({ eigenvectors: X, conditionNumber, poleConditions }: Fields): number {
  if (X.rows !== X.cols || poleConditions.length !== X.cols) return Infinity;
  const backwards = indices(X.cols).reverse();
  const Y = inverseOf(complexMatrix.select(X, null, backwards));
  if (!Y) return Infinity;
  const lengths = complexMatrix.columnNorms(complexMatrix.transpose(Y)).reverse();
  const gaps = Array.from(lengths, (length, j) => Math.abs(poleConditions[j] / length - 1));
  return Math.max(...gaps, Math.abs(conditionNumber / (estimateNorm(X) * estimateNorm(Y)) - 1));
}

/** EL against `gain`, each entry relative to the terms that make it. */
function observerGap({ model: { E } }: Plant, gain: Matrix, L: Matrix): number {
  const sizes = E ? apply(mapEntries(E, Math.abs), mapEntries(L, Math.abs)) : mapEntries(L, Math.abs);
  const { data } = dense.subtract(E ? apply(E, L) : L, gain);
  return maxAbs(data.map((gap, k) => (gap === 0 ? 0 : gap / (sizes.data[k] + EPSILON * maxAbs(sizes.data)))));
}

/** The figures that follow from the other fields. */
function bookkeepingGap(fields: Fields, target: Target, plant: Plant): number {
  const { gain, L, gainNorm, poles, blockSizes, uncontrollablePoles, keptPoles } = fields;
  const n = plant.A.rows;
  if (poles.length !== n || target.poles.length !== n) return Infinity;
  // A partial placement can find more uncontrollable poles than the whole plant's staircase does.
  const unlisted = n - sum(blockSizes) - uncontrollablePoles.length;
  const isCounted = blockSizes.every(Number.isInteger) && (keptPoles.length > 0 ? unlisted <= 0 : unlisted === 0);
  const stayed = (pole: Complex): number =>
    minimum(poles.map((other, j) => complex.distance(pole, other) / target.sizes[j]));
  return Math.max(
    Number(!isCounted),
    relativeGap(gainNorm, norm(gain.data)),
    relativeGap(fields.poleError, poleError(poles, target.poles)),
    L ? observerGap(plant, gain, L) : 0,
    ...uncontrollablePoles.map(stayed),
  );
}

export function checkPlacement(fields: Fields, plant: Plant, options: Options): Check[] {
  const { gain, poles, keptPoles, eigenvectors, conditionNumber, schurVectors } = fields;
  const sampled = Boolean(plant.dt);
  const closed = closedLoop(plant.precise, options.observer ? dense.transpose(gain) : gain);
  const target = targetOf(options.poles, keptPoles, sampled);
  const isComplete = poles.length === target.poles.length;
  const inherent = inherentCondition(eigenvectors, conditionNumber, plant);
  const checks = [
    checkPoleError(isComplete ? poleError(poles, target.poles) : Infinity, REMEDY),
    checkAtMost(
      'Slow poles',
      scaledMiss(poles, target),
      AGREEMENT,
      `The largest miss of a pole, relative to its own distance from ${sampled ? 'z = 1' : 's = 0'}.`,
      REMEDY,
    ),
    checkAtMost(
      'Poles of the gain',
      characteristicMisfit(closed, poles, sampled),
      AGREEMENT,
      "The listed poles' polynomial differs by this share from the closed loop's determinant.",
      REMEDY,
    ),
    checkAtMost(
      'Condition number',
      inherent,
      SENSITIVE,
      `${inherent < conditionNumber ? 'In balanced states, an' : 'An'} error in the closed-loop matrix moves a pole by at most ${formatNumber(inherent, 3)} times its size.`,
      REMEDY,
    ),
    checkAtMost(
      'Eigenvector residual',
      eigenvectorDefect(closed.high, fields),
      RESIDUAL,
      'How far the reported eigenvectors are from unit ones of the closed loop, relative to its norm.',
      'The condition numbers may be off.',
    ),
    checkAtMost(
      'Consistency',
      bookkeepingGap(fields, target, plant),
      AGREEMENT,
      'The stated norm, pole error and counts agree with the gain and the poles to this share.',
    ),
  ];
  // Beyond that limit there is a warning already, and rounding decides the condition numbers' digits.
  if (inherent <= SENSITIVE) {
    checks.push(
      checkAtMost(
        'Stated sensitivity',
        conditionMisfit(fields),
        NORM_SLACK,
        'The condition numbers differ by this share from a separate calculation.',
      ),
    );
  }
  if (schurVectors) {
    checks.push(
      checkAtMost(
        'Schur vectors',
        schurDefect(closed.high, schurVectors),
        RESIDUAL,
        'How far the Schur vectors are from orthogonal, and from making the closed loop block triangular.',
      ),
    );
  }
  return checks;
}
