/** Twelve identical resonators, coupled so that their eigenvalues are evenly spaced. */
import { indices } from '../../src-core/linalg/vector';
import type { Example } from './example';

const COUNT = 12;
const eigenvalues = indices(COUNT).map((k) => 10 + k);

export const tunedArray: Example = {
  id: 'tuned-array',
  title: 'Couplings from a spectrum',
  description:
    'Twelve identical resonators with evenly spaced eigenvalues: in a row, on a grid, and with near couplings only.',
  models: () => ({
    'Even spacing': { kind: 'spectrum', eigenvalues },
    'Near couplings': {
      kind: 'affine-family',
      basis: indices(4).map((lag) => ({ size: COUNT, toeplitz: indices(lag + 1).map((k) => Number(k === lag)) })),
    },
  }),
  steps: [
    { name: 'In a row', model: 'Even spacing', analysis: 'inverse-toeplitz' },
    { name: 'On a grid', model: 'Even spacing', analysis: 'inverse-block-toeplitz' },
    {
      name: 'Best fit',
      model: 'Near couplings',
      analysis: 'fit-eigenvalues',
      options: { eigenvalues, start: [15, 2, 0, 0] },
    },
  ],
};
