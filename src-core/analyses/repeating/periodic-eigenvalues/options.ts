import { methodChoice, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';
import { selectionOptions } from '../shared/spectrum/declarations';

export const ringOptions = {
  ...selectionOptions,
  phases: vector().optional().meta({
    label: 'Floquet phases',
    help: 'Phase shifts across the ring, for dispersion bands.',
    unit: 'rad',
  }),
  method: methodChoice(
    'rank-one for several phases, sturm-pivoted for a few eigenvalues of a large ring, otherwise band.',
    {
      band: 'Reduction of the five-diagonal form.',
      'rank-one': 'The secular equation of the opened ring.',
      'rank-one-newton': "Newton's method between the eigenvalues of the opened ring.",
      'sturm-determinant': 'Bisection on the determinant; inaccurate for close pairs.',
      'sturm-elimination': 'Bisection with symmetric elimination.',
      'sturm-pivoted': 'Bisection with interchanges: the safest count.',
    },
  ),
};

export type RingOptions = OptionsOf<typeof ringOptions>;
