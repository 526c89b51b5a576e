/** The linear-quadratic regulator of a model, posed for `optimalGain`. */
import { transpose } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import type { Model } from '../../../models/model';
import * as precise from '../../../numerics/precise/matrix';
import type { Operand, PreciseMatrix } from '../../../numerics/precise/matrix';
import { preciseForm } from '../../dynamics/realization/precise-form';
import { REGULATOR_WORDING } from '../wording';
import { workingStates } from '../working-states';
import { congruent, scaledProblem, type OptimalGainProblem } from './problem';

/** Of x'Qx + u'Ru + 2x'Nu + y'Wy, in the published states. */
interface CostWeights {
  Q: Matrix;
  R: Matrix;
  N: Matrix;
  W?: Matrix;
}

export function regulatorProblem(model: Model, { Q, R, N, W }: CostWeights): OptimalGainProblem {
  const { A, B, system } = preciseForm(model);
  const { C, D, dt } = system;
  const states = workingStates(model);
  const onWorkingStates = (X: Operand): PreciseMatrix => (states ? precise.multiply(X, states.toGiven) : precise.of(X));
  /** `weight` + X'WY, for X and Y out of y = Cx + Du. */
  const withOutputCost = (weight: Operand, X: Matrix, Y: Matrix): PreciseMatrix =>
    W ? precise.add(weight, precise.multiply(transpose(X), W, Y)) : precise.of(weight);
  const regulator = {
    A,
    B,
    Q: withOutputCost(congruent(Q, onWorkingStates), C, C),
    R: withOutputCost(R, D, D),
    N: withOutputCost(precise.transpose(onWorkingStates(transpose(N))), C, D),
    sampled: Boolean(dt),
  };
  return scaledProblem(regulator, dt, REGULATOR_WORDING, states);
}
