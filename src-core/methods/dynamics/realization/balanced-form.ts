/**
 * A model in the states that dense methods compute in, with its poles. Each is kept with the model:
 * do not change it.
 */
import { keptWith } from '../../../base/lazy';
import { eigenvalues } from '../../../linalg/eigen';
import { realSchur, type Schur } from '../../../linalg/schur';
import type { Complex } from '../../../linalg/types';
import type { Model } from '../../../models/model';
import { balanceSystem, type System } from '../../../models/system';
import { workingForm } from './sections';

export interface BalancedSystem extends System {
  /** The states of `workingForm` are diag(`scales`) times these. */
  scales: Float64Array;
}

/** Refuses a singular E or M, an improper transfer function, and a model too large for dense methods. */
export const balancedForm = keptWith((model: Model): BalancedSystem => balanceSystem(workingForm(model).system));

/** The eigenvalues of the balanced A, as the QR algorithm gives them. */
export const balancedPoles = keptWith((model: Model): readonly Complex[] => eigenvalues(balancedForm(model).A));

/** The real Schur form of the balanced A. */
export const balancedSchur = keptWith((model: Model): Schur => realSchur(balancedForm(model).A));
