import type { Example } from './example';

/** A motor (0.01 kg m²) turns a load (0.03 kg m²) through a shaft of 60 N m/rad. */
const drive = {
  kind: 'second-order',
  M: [
    [0.01, 0],
    [0, 0.03],
  ],
  K: [
    [60, -60],
    [-60, 60],
  ],
  C: [
    [0.07, -0.05],
    [-0.05, 0.09],
  ],
  B: [[1], [0]],
  Cp: [[0, 1]],
  coordinateNames: ['Motor angle', 'Load angle'],
  inputNames: ['Torque'],
  inputUnits: ['N m'],
  outputNames: ['Load angle'],
  outputUnits: ['rad'],
};

const lead = { kind: 'transfer-function', num: [0.4, 2], den: [0.025, 1] };

export const servo: Example = {
  id: 'servo',
  title: 'Servo with a flexible shaft',
  description:
    'A lead controller on a motor and its load: margins, root locus and step response, then the controller in discrete ' +
    'time, and an optimal regulator with its filter.',
  models: () => ({ Drive: drive, 'Lead controller': lead }),
  steps: [
    { name: 'Poles and zeros', model: 'Drive', analysis: 'structure' },
    {
      name: 'Loop',
      model: 'Drive',
      analysis: 'connect',
      options: { operation: 'series' },
      uses: { with: 'Lead controller' },
    },
    { name: 'Margins', model: 'Loop', analysis: 'margins' },
    { name: 'Root locus', model: 'Loop', analysis: 'root-locus' },
    { name: 'Closed-loop step', model: 'Margins', analysis: 'time-response' },
    {
      name: 'Controller at 200 Hz',
      model: 'Lead controller',
      analysis: 'discretize',
      options: { dt: 0.005, method: 'tustin' },
    },
    { name: 'Regulator', model: 'Drive', analysis: 'lqr', options: { outputWeight: 100, R: 1 } },
    { name: 'Filter', model: 'Drive', analysis: 'kalman', options: { Q: 0.01, R: 1e-6 } },
    {
      name: 'A move in 0.4 s',
      model: 'Drive',
      analysis: 'finite-horizon-lqr',
      options: { Q: [0, 10, 0, 0], R: 1, Qf: [1000, 1000, 1, 1], horizon: 0.4, x0: [1, 1, 0, 0] },
    },
    {
      name: 'Filter start-up',
      model: 'Drive',
      analysis: 'covariance-history',
      options: { Q: 0.01, R: 1e-6, P0: 0.01, times: [0, 0.05, 0.1, 0.2] },
    },
  ],
};
