import { linspace } from '../../src-core/linalg/vector';
import type { Example } from './example';

/** A disc at the end of an overhung shaft: two deflections and two tilts, which the spin couples. */
const overhungRotor = {
  kind: 'parametric-second-order',
  parameters: { speed: 300, EI: 8000, L: 0.5, m: 12, J: 0.07 },
  M: 'm, 0, 0, 0; 0, J, 0, 0; 0, 0, m, 0; 0, 0, 0, J',
  K: `12 * EI / L^3, -6 * EI / L^2, 0, 0
      -6 * EI / L^2, 4 * EI / L, 0, 0
      0, 0, 12 * EI / L^3, -6 * EI / L^2
      0, 0, -6 * EI / L^2, 4 * EI / L`,
  C: '40, 0, 0, 0; 0, 0.4, 0, 2 * J * speed; 0, 0, 40, 0; 0, -2 * J * speed, 0, 0.4',
  coordinateNames: ['Deflection x', 'Tilt x', 'Deflection y', 'Tilt y'],
};

const absorber = {
  kind: 'network',
  parameters: { tuning: 0.91, zeta: 0.185 },
  masses: [
    { name: 'machine', mass: 10 },
    { name: 'absorber', mass: 1 },
  ],
  springs: [
    { from: 'ground', to: 'machine', stiffness: 4e4 },
    { from: 'machine', to: 'absorber', stiffness: '4000 * tuning^2' },
  ],
  dampers: [
    { from: 'ground', to: 'machine', damping: 5 },
    { from: 'machine', to: 'absorber', damping: '2 * zeta * tuning * sqrt(4000)' },
  ],
  forces: ['machine'],
  sensors: ['machine'],
};

export const rotor: Example = {
  id: 'rotor',
  title: 'Rotor and absorber sweeps',
  description:
    "The Campbell diagram of an overhung rotor; then an absorber's best tuning, and what tolerances do to it.",
  models: () => ({ Rotor: overhungRotor, 'Tuned absorber': absorber }),
  steps: [
    {
      name: 'Campbell diagram',
      model: 'Rotor',
      analysis: 'sweep',
      options: {
        study: { analysis: 'modes' },
        grid: [{ parameter: 'speed', values: linspace(25, 1000, 40) }],
        figure: 'Least damping',
        orders: [1],
      },
    },
    {
      name: 'Best tuning',
      model: 'Tuned absorber',
      analysis: 'sweep',
      options: {
        study: { analysis: 'norms' },
        grid: [
          { parameter: 'tuning', values: linspace(0.7, 1.1, 21) },
          { parameter: 'zeta', values: [0.1, 0.185, 0.3] },
        ],
        figure: 'H∞ norm',
      },
    },
    {
      name: 'Tolerances',
      model: 'Tuned absorber',
      analysis: 'sweep',
      options: {
        study: { analysis: 'norms' },
        sample: [
          { parameter: 'tuning', spread: 0.02 },
          { parameter: 'zeta', spread: 0.02 },
        ],
        count: 60,
        figure: 'H∞ norm',
      },
    },
  ],
};
