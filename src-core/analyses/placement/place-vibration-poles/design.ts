/** The choice of method, and the design on the dense first-order form with the states q and q'. */
import { eigenvalues } from '../../../linalg/eigen';
import { frobeniusNorm } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import type { SecondOrderModel } from '../../../models/second-order';
import { standardForm } from '../../../models/system';
import type { Context } from '../../analysis';
import { closeLoop } from '../closed-loop';
import { planPlacement } from '../plan';
import { partnersOf } from '../poles';
import { fitWithinBound } from './barrier';
import { fitByLevenbergMarquardt } from './least-squares';
import { fittingOf } from './misfit';
import { modalGain } from './modal';
import type { Options } from './options';

export interface Design {
  method: Exclude<Options['method'], 'auto'>;
  /** The position gain beside the velocity gain. */
  K: Matrix;
  history?: number[];
  movedPoles: Complex[];
  keptPoles: Complex[];
  /** From the closed loop: as requested, then as `keptPoles`. */
  poles: Complex[];
  /** The first-order plant and gain on which the method worked. */
  loop: { A: Matrix; B: Matrix; K: Matrix };
}

/** A gain for (A, B), all of whose poles are `wanted`. `modal` gives that method's gain for the same pair. */
export function runMethod(
  { A, B, wanted, modal }: { A: Matrix; B: Matrix; wanted: Complex[]; modal: () => Matrix },
  options: Options,
  context: Context,
): Pick<Design, 'method' | 'K' | 'history'> {
  const { method, maxGain = Infinity } = options;
  const least = method === 'auto' || method === 'modal' ? modal() : undefined;
  if (least && !(frobeniusNorm(least) > maxGain)) return { method: 'modal', K: least };
  const fitting = fittingOf(A, B, wanted);
  const { gain, history } =
    method === 'levenberg-marquardt'
      ? fitByLevenbergMarquardt(fitting, options, context)
      : fitWithinBound(fitting, maxGain, () => least ?? modal(), options, context);
  return { method: method === 'auto' ? 'barrier' : method, K: { rows: B.cols, cols: B.rows, data: gain }, history };
}

export function designDensely(model: SecondOrderModel, options: Options, context: Context): Design {
  const { A, B } = standardForm(model);
  context.progress(0, 'Finding the modes');
  const { problem, movedPoles, keptPoles } = planPlacement(A, B, options);
  const wanted = [...options.poles, ...keptPoles];
  const found = runMethod({ A, B, wanted, modal: () => modalGain(problem, context) }, options, context);
  context.progress(1, 'Checking the closed loop');
  const values = eigenvalues(closeLoop(A, B, found.K));
  const poles = partnersOf(wanted, values);
  return { ...found, movedPoles: movedPoles(), keptPoles, poles, loop: { A, B, K: found.K } };
}
