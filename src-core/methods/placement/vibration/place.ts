/**
 * Moves chosen modes of Mq'' + Cq' + Kq = Bu by feedback of q and q'. The matrices need not be
 * symmetric.
 *
 * Needs a structure with inputs. Returns the gain, with poles that are computed afresh from the
 * closed loop. A request that no gain can meet is refused. A fit that falls short is returned all
 * the same, so judge it by `unitFreeMisses`. modal.ts, levenberg-marquardt.ts and barrier.ts hold
 * the three methods.
 */
import type { Context } from '../../../base/context';
import type { SecondOrderModel } from '../../../models/second-order';
import { suggestMove, type SuggestedMove } from '../suggestion';
import { designDensely, firstOrderPair } from './dense';
import { designSparsely, isLargeStructure, suggestSparsely } from './large';
import type { VibrationDesign, VibrationSettings } from './settings';

export function placeVibrationPoles(
  model: SecondOrderModel,
  settings: VibrationSettings,
  context: Context,
): VibrationDesign {
  if (isLargeStructure(model)) return designSparsely(model, settings, context);
  return designDensely(model, settings, context);
}

/** A first request; undefined if the inputs can move no mode. */
export function suggestVibrationMove(model: SecondOrderModel): SuggestedMove | undefined {
  if (!model.B?.cols) return undefined;
  return isLargeStructure(model) ? suggestSparsely(model) : suggestMove(firstOrderPair(model));
}
