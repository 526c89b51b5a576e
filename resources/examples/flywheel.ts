import type { Example } from './example';

const shape = 'max(sqrt(x^2 + y^2) - 0.3, min(abs(z) - 0.02, max(abs(z) - 0.05, 0.22 - sqrt(x^2 + y^2))))';

export const flywheel: Example = {
  id: 'flywheel',
  title: 'Flywheel',
  description: 'The mass, inertia and 6 × 6 mass matrix of a steel wheel with a heavy rim, from one formula.',
  models: () => ({
    Flywheel: {
      kind: 'solid',
      shape,
      box: [
        [-0.32, 0.32],
        [-0.32, 0.32],
        [-0.06, 0.06],
      ],
    },
  }),
  steps: [
    {
      name: 'Mass properties',
      model: 'Flywheel',
      analysis: 'mass-properties',
      options: { density: 7850, tolerance: 3e-3 },
    },
    {
      name: 'Energy at 300 rad/s',
      model: 'Flywheel',
      analysis: 'integrate-volume',
      options: { integrand: '7850/2 * 300^2 * (x^2 + y^2)', tolerance: 3e-3 },
    },
  ],
};
