/** All three methods, on the dense first-order form with the states q and q'. */
import { eigenvalues } from '../../../linalg/eigen';
import { frobeniusNorm } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import type { SecondOrderModel } from '../../../models/second-order';
import { standardForm } from '../../../models/system';
import { pairByDistance } from '../../../numerics/assignment';
import type { Context } from '../../analysis';
import { closeLoop } from '../closed-loop';
import { planPlacement } from '../plan';
import { fitWithinBound } from './barrier';
import { fitByLevenbergMarquardt } from './least-squares';
import { fittingOf } from './misfit';
import { modalGain } from './modal';
import type { Options } from './options';

export interface Design {
  method: Exclude<Options['method'], 'auto'>;
  /** The position gain beside the velocity gain. */
  K: Matrix;
  movedPoles: Complex[];
  keptPoles: Complex[];
  /** From the closed loop: as requested, then as `keptPoles`. */
  poles: Complex[];
  history?: number[];
}

export function designDensely(model: SecondOrderModel, options: Options, context: Context): Design {
  const { A, B } = standardForm(model);
  context.progress(0, 'Finding the modes');
  const { problem, movedPoles, keptPoles } = planPlacement(A, B, options);
  const wanted = [...options.poles, ...keptPoles];
  const finish = (method: Design['method'], K: Matrix, history?: number[]): Design => {
    context.progress(1, 'Checking the closed loop');
    const values = eigenvalues(closeLoop(A, B, K));
    const poles = Array.from(pairByDistance(wanted, values), (k) => values[k]);
    return { method, K, movedPoles: movedPoles(), keptPoles, poles, history };
  };
  const { method, maxGain = Infinity } = options;
  const modal = method === 'auto' || method === 'modal' ? modalGain(problem, context) : undefined;
  if (modal && !(frobeniusNorm(modal) > maxGain)) return finish('modal', modal);

  const fitting = fittingOf(A, B, wanted);
  const { gain, history } =
    method === 'levenberg-marquardt'
      ? fitByLevenbergMarquardt(fitting, options, context)
      : fitWithinBound(fitting, maxGain, () => modal ?? modalGain(problem, context), options, context);
  return finish(method === 'auto' ? 'barrier' : method, { rows: B.cols, cols: B.rows, data: gain }, history);
}
