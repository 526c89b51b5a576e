import type { Example } from './example';

/** A pinned beam in its first modes. Mode k buckles at the load P = k², and bending stretches the beam. */
function beam(modes: number[]): Record<string, unknown> {
  const stretch = modes.map((k) => `${k === 1 ? '' : `${k * k}*`}q${k}^2`).join(' + ');
  return {
    kind: 'polynomial-system',
    variables: [...modes.map((k) => `q${k}`), ...modes.map((k) => `v${k}`)],
    equations: [
      ...modes.map((k) => `v${k}`),
      ...modes.map((k) => `-c*v${k} - ${k === 1 ? '' : `${k * k}*`}(${k * k} - P + ${stretch})*q${k}`),
    ],
    parameters: { c: 1, P: 12 },
  };
}

/** The first two modes about the straight shape, with two forces and two sensors that mix position and velocity. */
const straight = {
  kind: 'state-space',
  A: [
    [0, 0, 1, 0],
    [0, 0, 0, 1],
    [11, 0, -1, 0],
    [0, 32, 0, -1],
  ],
  B: [
    [0, 0],
    [0, 0],
    [0.7, 0.9],
    [1, -0.9],
  ],
  C: [
    [0.7, 1, 0.14, 0.2],
    [0.9, -0.9, 0.45, -0.45],
  ],
  coordinateNames: ['q1', 'q2', 'v1', 'v2'],
  inputNames: ['Left force', 'Right force'],
  outputNames: ['Left sensor', 'Right sensor'],
};

export const buckledBeam: Example = {
  id: 'buckled-beam',
  title: 'Buckled beam',
  description:
    'Every shape in which a compressed beam can rest, and which of them are stable. Then every output feedback that ' +
    'holds it straight.',
  models: () => ({ 'Beam, one mode': beam([1]), 'Beam, three modes': beam([1, 2, 3]), 'Straight beam': straight }),
  steps: [
    { name: 'Phase plane', model: 'Beam, one mode', analysis: 'equilibria' },
    { name: 'All equilibria', model: 'Beam, three modes', analysis: 'equilibria' },
    {
      name: 'Holding it straight',
      model: 'Straight beam',
      analysis: 'output-feedback',
      options: { poles: { re: [-2, -2, -3, -3], im: [2, -2, 5, -5] } },
    },
  ],
};
