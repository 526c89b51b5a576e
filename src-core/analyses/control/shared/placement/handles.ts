import type { PoleHandles } from '../../../../figures/handles';

export const POLE_HANDLES: PoleHandles<'poles' | 'move'> = {
  gesture: 'drag-poles',
  figures: ['pole-map', 'sampled-pole-map'],
  sets: 'poles',
  replaced: 'move',
  series: ['Open loop', 'Closed loop'],
  hint: 'Drag a ringed pole; its conjugate follows.',
  hintWhileReplacing: 'Drag a ringed pole, or any other to move it too; its conjugate follows.',
};
