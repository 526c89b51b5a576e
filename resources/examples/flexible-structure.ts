import { combination } from '../../src-core/linalg/operations';
import { cantilever } from './damped-beam';
import type { Example } from './example';

export const flexibleStructure: Example = {
  id: 'flexible-structure',
  title: 'Reduced flexible structure',
  description:
    'A finite-element boom of 400 coordinates goes to its lowest modes, and those to eight balanced states, with the ' +
    'error beside its bound.',
  models() {
    const boom = cantilever(200);
    return { Boom: { ...boom, C: combination([1, boom.M], [4e-6, boom.K]) } };
  },
  steps: [
    { name: 'Lowest modes', model: 'Boom', analysis: 'modes', options: { count: 8, method: 'shift-invert' } },
    { name: 'Twelve modes', model: 'Boom', analysis: 'reduce', options: { modes: 12 } },
    { name: 'Receptances', model: 'Twelve modes', analysis: 'frequency-response' },
    { name: 'Norms', model: 'Twelve modes', analysis: 'norms' },
    { name: 'Eight states', model: 'Twelve modes', analysis: 'reduce', options: { order: 8 } },
    { name: 'Reduced receptances', model: 'Eight states', analysis: 'frequency-response' },
    {
      name: 'Slow and fast modes',
      model: 'Eight states',
      analysis: 'uncouple',
      options: { by: 'frequency', cuts: [500] },
    },
  ],
};
