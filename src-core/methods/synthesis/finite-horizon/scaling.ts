/** The states in which a horizon is solved, and the way back to the model's own. */
import { refuse } from '../../../base/errors';
import { scaleSides, symmetricPart, transpose } from '../../../linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { reciprocals } from '../../../linalg/vector';
import type { Model } from '../../../models/model';
import { hamiltonianScales } from '../../../numerics/equations/regulator';
import { preciseForm } from '../../dynamics/realization/precise-form';
import { stateInSections } from '../../dynamics/realization/section-states';
import { FILTER_WORDING, REGULATOR_WORDING, type Wording } from '../wording';
import { dualWorkingStates, workingStates, type WorkingStates } from '../working-states';
import { quadraticWeight, type HorizonProblem } from './problem';

export interface ScaledHorizon {
  /** In working states that balance its Hamiltonian matrix. */
  problem: HorizonProblem;
  wording: Wording;
  /**
   * Whether those are a sampled transfer function's sections, and not just the model's own states
   * scaled.
   */
  inSections: boolean;
  /** One state of the regulator's model, as a working one. */
  workingState(x: Matrix): Matrix;
  /** For columns that are states. */
  modelStates(X: Matrix): Matrix;
  /** For rows that act on the states. */
  modelGain(K: Matrix): Matrix;
  modelCost(P: Matrix): Matrix;
}

/** T'ST; S itself without a T. */
function congruentBy(T: Matrix | undefined, S: Matrix): Matrix {
  return T ? symmetricPart(transposeTimes(T, multiply(S, T))) : S;
}

/** `given` is in the working states, which are the model's own unless `states` says otherwise. */
function scaleHorizon(given: HorizonProblem, wording: Wording, states?: WorkingStates): ScaledHorizon {
  if (given.A.rows === 0) refuse('unsupported-model', 'The model has no states.', 'model');
  const d = hamiltonianScales(given.A, quadraticWeight(given), given.Q);
  const inverses = reciprocals(d);
  return {
    problem: {
      ...given,
      A: scaleSides(inverses, given.A, d),
      B: scaleSides(inverses, given.B, null),
      Q: scaleSides(d, given.Q, d),
      Qf: scaleSides(d, given.Qf, d),
    },
    wording,
    inSections: states !== undefined,
    workingState: (x) => scaleSides(inverses, states ? stateInSections(given.A, x) : x, null),
    modelStates(X) {
      const unscaled = scaleSides(d, X, null);
      return states ? multiply(states.toGiven, unscaled) : unscaled;
    },
    modelGain(K) {
      const unscaled = scaleSides(null, K, inverses);
      return states ? multiply(unscaled, states.fromGiven) : unscaled;
    },
    modelCost: (P) => congruentBy(states?.fromGiven, scaleSides(inverses, P, inverses)),
  };
}

/** The weights are in the model's own states. */
export function regulatorHorizon(model: Model, { Q, R, Qf }: Record<'Q' | 'R' | 'Qf', Matrix>): ScaledHorizon {
  const { A, B, dt } = preciseForm(model).system;
  const states = workingStates(model);
  const T = states?.toGiven;
  const problem = { A, B, Q: congruentBy(T, Q), R, Qf: congruentBy(T, Qf), dt };
  return scaleHorizon(problem, REGULATOR_WORDING, states);
}

/**
 * The regulator of (A', C'), whose P with a time t to go is the filter's covariance at the time t.
 * Noise of covariance Q enters through B, and P0 is the first covariance, in the model's own
 * states.
 */
export function filterHorizon(model: Model, { Q, R, P0 }: Record<'Q' | 'R' | 'P0', Matrix>): ScaledHorizon {
  const { A, B, C, dt } = preciseForm(model).system;
  const states = dualWorkingStates(model);
  const noise = symmetricPart(timesTranspose(multiply(B, Q), B));
  const problem = { A: transpose(A), B: transpose(C), Q: noise, R, Qf: congruentBy(states?.toGiven, P0), dt };
  return scaleHorizon(problem, FILTER_WORDING, states);
}
