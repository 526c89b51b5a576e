/** The evidence for a structure on its lowest modes, from the full model and the published fields. */
import { subtract } from '../../../linalg/matrix';
import { diagonalOf } from '../../../linalg/operations';
import { toDense } from '../../../linalg/sparse/matrix';
import { maxAbs, maximum } from '../../../linalg/vector';
import {
  projectOn,
  relativeErrors,
  type FullStructure,
  type ReducedStructure,
} from '../../../methods/reduction/second-order';
import {
  energyRoundings,
  MODAL_AGREEMENT,
  modesMissed,
  projectionGap,
} from '../../../methods/reduction/verification/structure-projection';
import { checkAtMost, type Check } from '../../analysis';

function responseChecks(
  full: FullStructure,
  { model, sampledError = NaN, sampledFrequencies }: ReducedStructure,
): Check[] {
  if (!sampledFrequencies) return [];
  const errors = relativeErrors(full, model, sampledFrequencies);
  const largest = maximum(errors);
  const stated = checkAtMost(
    'Stated error',
    sampledFrequencies.every((w) => w >= 0) ? Math.abs(sampledError - largest) / (largest || 1) : Infinity,
    MODAL_AGREEMENT,
    'The sampled error differs by this share from that of the published model at the published frequencies.',
  );
  if (sampledFrequencies[0] !== 0) return [stated];
  const meaning = "The relative difference from the full model's static response.";
  return [stated, checkAtMost('Static response', errors[0], MODAL_AGREEMENT, meaning)];
}

function sizesFit({ model, basis, modes, order, naturalFrequencies }: ReducedStructure, wanted: number): boolean {
  const sizesAgree = [model.M.rows, naturalFrequencies.length, order / 2].every((size) => size === basis.cols);
  return sizesAgree && Number.isInteger(modes) && modes >= 1 && modes <= Math.min(wanted, basis.cols);
}

export function checkStructure(fields: ReducedStructure, full: FullStructure, wanted: number): Check[] {
  const { model, basis, modes } = fields;
  const fits = sizesFit(fields, wanted);
  const roundings = energyRoundings(full.model.K, basis);
  const census = checkAtMost(
    'Modes missed',
    fits ? modesMissed(full.family, diagonalOf(model.K).subarray(0, modes), roundings, wanted) : Infinity,
    0,
    'A count of negative pivots gives the number of modes below the last one kept; it must equal the number listed.',
  );
  if (!fits) return [census];
  return [
    census,
    checkAtMost(
      'Mass orthogonality',
      maxAbs(subtract(projectOn(full.model.M, basis), toDense(model.M)).data),
      MODAL_AGREEMENT,
      'How far the projected mass matrix is from the diagonal one in the reduced model.',
    ),
    checkAtMost(
      'Projection',
      projectionGap(full.model, fields, roundings),
      100 * MODAL_AGREEMENT,
      "The reduced model's other matrices, and its frequencies, " +
        "differ by this share from the full model's on the basis.",
    ),
    ...responseChecks(full, fields),
  ];
}
