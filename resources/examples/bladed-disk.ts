import { linspace } from '../../src-core/linalg/vector';
import type { Example } from './example';

const disk = { kind: 'periodic', size: 24, coupling: -1e4, mass: 0.2, massDamping: 8, driven: [0], measured: [0] };

export const bladedDisk: Example = {
  id: 'bladed-disk',
  title: 'Mistuned bladed disk',
  description: 'A scatter of 3 % in blade stiffness splits the pairs of modes and confines them to a few blades.',
  models: () => ({
    Tuned: { ...disk, diagonal: 1.02e6 },
    Mistuned: { ...disk, diagonal: '2e4 + 1e6*(1 + 0.03*sin(k^2))' },
    'Opened row': { kind: 'toeplitz', size: 24, band: [1.02e6, -1e4], massBand: [0.2] },
  }),
  steps: [
    { name: 'Tuned modes', model: 'Tuned', analysis: 'periodic-eigenvalues' },
    { name: 'Mistuned modes', model: 'Mistuned', analysis: 'periodic-eigenvalues' },
    {
      name: 'Pass bands',
      model: 'Tuned',
      analysis: 'periodic-eigenvalues',
      options: { phases: Array.from(linspace(0, Math.PI, 21)) },
    },
    { name: 'Blade response', model: 'Mistuned', analysis: 'frequency-response' },
    { name: 'Static deflection', model: 'Mistuned', analysis: 'solve-linear', options: { b: 'cos(4*pi*k/n)' } },
    { name: 'Modes of the row', model: 'Opened row', analysis: 'toeplitz-eigenvalues' },
  ],
};
