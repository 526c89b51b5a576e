import { poleList } from '../../../../values/schemas';

/** The options of both analyses that say which poles go where. */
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
