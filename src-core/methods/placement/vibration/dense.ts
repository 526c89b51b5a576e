/** The design on the dense first-order form, whose states are q and q'. All poles are computed. O(n³). */
import type { Context } from '../../../base/context';
import { keptWith } from '../../../base/lazy';
import { eigenvalues } from '../../../linalg/eigen';
import type { SecondOrderModel } from '../../../models/second-order';
import { standardForm } from '../../../models/system';
import { closeLoop } from '../closed-loop';
import type { ControlPair } from '../open-loop';
import { planPlacement } from '../plan';
import { partnersOf } from '../poles';
import { modalGain } from './modal';
import type { VibrationDesign, VibrationSettings } from './settings';
import { solveForGain } from './solve';

/** Kept with the model, so that its staircase and its modes are too. Refuses a singular M. */
export const firstOrderPair = keptWith((model: SecondOrderModel): ControlPair => {
  const { A, B } = standardForm(model);
  return { A, B };
});

export function designDensely(model: SecondOrderModel, settings: VibrationSettings, context: Context): VibrationDesign {
  const pair = firstOrderPair(model);
  const { A, B } = pair;
  context.progress(0, 'Finding the modes');
  const { problem, movedPoles, keptPoles } = planPlacement(pair, settings);
  const wanted = [...settings.poles, ...keptPoles];
  const found = solveForGain({ A, B, wanted }, () => modalGain(problem, context), settings, context);

  context.progress(1, 'Checking the closed loop');
  const poles = partnersOf(wanted, eigenvalues(closeLoop(A, B, found.K)));
  return { ...found, movedPoles: movedPoles(), keptPoles, poles, loop: { A, B, K: found.K } };
}
