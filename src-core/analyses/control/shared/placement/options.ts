/** What both placements ask of the user: which poles go where. */
import { unlessRefused } from '../../../../base/attempt';
import * as complex from '../../../../linalg/complex';
import type { SuggestedMove } from '../../../../methods/placement/suggestion';
import { poleList } from '../../../../values/schemas';

export const poleOptions = {
  move: poleList().optional().meta({
    label: 'Open-loop poles to move',
    help: 'As many as there are wanted poles; three digits will do. If empty, the least stable ones move.',
  }),
  poles: poleList().meta({
    label: 'Wanted poles',
    help: 'With both conjugates of each pair. If there are fewer than the model has, the others are kept.',
  }),
};

/** The form opens even on a model in which nothing can be moved. Running it then names the cause. */
export function suggestOrDefault(suggest: () => SuggestedMove | undefined): Partial<SuggestedMove> {
  return unlessRefused(suggest) ?? { poles: [complex.of(-1, 1), complex.of(-1, -1)] };
}
