/** What the checks of a correlation and of an update share. */
import { maximum } from '../../../linalg/vector';
import type { ModeEvidence } from '../../../methods/identification/mode-evidence';
import { checkAtMost, type Check } from '../../analysis';

/**
 * The customary limit on one less the modal assurance criterion, for a model that agrees with its
 * test.
 */
export const MAX_UNLIKENESS = 0.2;
/** What the iterative eigensolvers reach, with room to spare. */
const MAX_RESIDUAL = 1e-6;

export function checkModeResiduals(modes: readonly ModeEvidence[]): Check {
  return checkAtMost(
    'Mode residual',
    maximum(modes.map(({ residual }) => residual)),
    MAX_RESIDUAL,
    "The largest imbalance of spring and inertia forces in one of the model's modes, relative to its stiffness.",
  );
}
