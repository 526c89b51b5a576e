import type { Example } from './example';

/** Round figures typical of a light jet in cruise; they describe no real type. */
const SPEED = 150;
const GRAVITY = 9.81;

const lateralMotion = {
  kind: 'state-space',
  A: [
    [-0.15, 0, -1, GRAVITY / SPEED, 0],
    [-6, -1.2, 0.4, 0, 0],
    [3.2, -0.06, -0.18, 0, 0],
    [0, 1, 0, 0, 0],
    [0, 0, 1, 0, 0],
  ],
  B: [
    [0, 0.025],
    [5, 0.7],
    [-0.1, -1.8],
    [0, 0],
    [0, 0],
  ],
  C: [
    [0, 0, 0, 1, 0],
    [0, 0, 1, 0, 0],
    [0, 0, 0, 0, 1],
  ],
  inputNames: ['Aileron', 'Rudder'],
  inputUnits: ['rad', 'rad'],
  outputNames: ['Bank angle', 'Yaw rate', 'Heading'],
  outputUnits: ['rad', 'rad/s', 'rad'],
  coordinateNames: ['Sideslip', 'Roll rate', 'Yaw rate', 'Bank angle', 'Heading'],
  coordinateUnits: ['rad', 'rad/s', 'rad/s', 'rad', 'rad'],
};

export const autopilot: Example = {
  id: 'autopilot',
  title: 'Aircraft autopilot',
  description:
    'A light jet wallows in a Dutch roll and drifts off its heading. Aileron and rudder feedback damps the one and holds ' +
    'the other, and an observer supplies the sideslip that no sensor measures.',
  models: () => ({ 'Lateral motion': lateralMotion }),
  steps: [
    { name: 'Natural modes', model: 'Lateral motion', analysis: 'modes', options: {} },
    {
      name: 'Heading hold',
      model: 'Lateral motion',
      analysis: 'place-poles',
      options: { poles: { re: [-1.4, -1.4, -0.6, -0.6, -2.5], im: [1.4, -1.4, 0.4, -0.4, 0] } },
    },
    { name: 'Modes with the autopilot', model: 'Heading hold', analysis: 'modes', options: {} },
    {
      name: 'Sideslip observer',
      model: 'Lateral motion',
      analysis: 'place-poles',
      options: { observer: true, poles: { re: [-4, -4, -3, -5, -6], im: [3, -3, 0, 0, 0] } },
    },
  ],
};
