/** The states in which a horizon is solved, and the way back to the model's own. */
import { refuse } from '../../../base/errors';
import { scaleSides, symmetricPart, transpose } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import type { Model } from '../../../models/model';
import { stateScales } from '../../../numerics/equations/riccati';
import { stateInSections } from '../../dynamics/realization/section-states';
import type { WorkingForm } from '../../dynamics/realization/sections';
import { controlCost, type Horizon } from './problem';

/** x = Tξ, for the model's states x and the working states ξ. Without `T`, they are the same. */
export interface Change {
  T?: Matrix;
  inverse?: Matrix;
}

/** Only a sampled transfer function changes its states. The filter's problem is the transposed one. */
export function changeOf(model: Model, form: WorkingForm, dual: boolean): Change {
  if (model.kind !== 'transfer-function' || !model.dt) return {};
  if (dual) return { T: transpose(form.fromStandard()), inverse: transpose(form.toStandard()) };
  return { T: form.toStandard(), inverse: form.fromStandard() };
}

const through = (T: Matrix | undefined, X: Matrix): Matrix => (T ? multiply(T, X) : X);
const congruent = (S: Matrix, T: Matrix | undefined): Matrix =>
  T ? symmetricPart(transposeTimes(T, multiply(S, T))) : S;

/** A weight on the model's states, as one on the working states. */
export const weightIn = ({ T }: Change, weight: Matrix): Matrix => congruent(weight, T);

export interface Posed {
  /** In working states that balance its Hamiltonian matrix. */
  problem: Horizon;
  /** Whether those are more than the model's own, scaled. */
  isChanged: boolean;
  /** One state of the regulator's model, as a working one. */
  fromModel(x: Matrix): Matrix;
  statesOf(X: Matrix): Matrix;
  /** For rows that act on the states, such as a gain's. */
  gainOf(K: Matrix): Matrix;
  costOf(P: Matrix): Matrix;
}

export function poseHorizon(given: Horizon, { T, inverse }: Change): Posed {
  if (given.A.rows === 0) refuse('unsupported-model', 'The model has no states.', 'model');
  const d = stateScales(given.A, controlCost(given), given.Q);
  const inverses = d.map((value) => 1 / value);
  return {
    problem: {
      ...given,
      A: scaleSides(inverses, given.A, d),
      B: scaleSides(inverses, given.B, null),
      Q: scaleSides(d, given.Q, d),
      Qf: scaleSides(d, given.Qf, d),
    },
    isChanged: T !== undefined,
    fromModel: (x) => scaleSides(inverses, T ? stateInSections(given.A, x) : x, null),
    statesOf: (X) => through(T, scaleSides(d, X, null)),
    gainOf(K) {
      const unscaled = scaleSides(null, K, inverses);
      return inverse ? multiply(unscaled, inverse) : unscaled;
    },
    costOf: (P) => congruent(scaleSides(inverses, P, inverses), inverse),
  };
}
