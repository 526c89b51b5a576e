import { createRandom } from '../../src-core/base/random';
import { inverse } from '../../src-core/linalg/lu';
import { add, fromRows } from '../../src-core/linalg/matrix';
import { multiply } from '../../src-core/linalg/product';
import { randomMatrix } from '../../src-core/linalg/random-matrix';
import { indices } from '../../src-core/linalg/vector';
import type { Example } from './example';

/** In m, from the speed in rpm and the flow in l/s: a parabola that follows the affinity laws. */
const headAt = (speed: number, flow: number): number => 2e-5 * speed ** 2 + 2e-4 * speed * flow - 0.012 * flow ** 2;

function models(): Record<string, unknown> {
  const random = createRandom(7);
  const log = indices(1200).map((minute) => {
    const speed = 1200 + 300 * Math.sin(minute / 47);
    const flow = (speed / 1500) * (30 + 25 * Math.sin(minute / 11));
    return [speed + 0.1 * random.normal(), flow + 0.01 * random.normal(), headAt(speed, flow) + 0.01 * random.normal()];
  });
  const duties = [
    [1000, 15],
    [1200, 40],
    [1450, 25],
    [1500, 50],
  ];
  const shifts = indices(240).map((hour) => {
    const [speed, flow] = duties[hour % duties.length];
    return [flow + 0.4 * random.normal(), headAt(speed, flow) + 0.3 * random.normal()];
  });
  // The shaft's two modes, identified three times in the same coordinates at rising speeds.
  const V = add(
    fromRows([
      [2, 0, 1, 0],
      [0, 2, 0, 1],
      [1, 0, -2, 0],
      [0, 1, 0, -2],
    ]),
    randomMatrix(random, 4),
    0.3,
  );
  const matrices = [1, 1.05, 1.1].map((stiffening) => {
    const low = 150 * stiffening;
    const high = 420 / stiffening;
    const modes = fromRows([
      [-3, low, 0, 0],
      [-low, -3, 0, 0],
      [0, 0, -8, high],
      [0, 0, -high, -8],
    ]);
    return add(multiply(V, modes, inverse(V)), randomMatrix(random, 4), 0.2);
  });
  return {
    'Test log': { kind: 'measurements', variables: ['speed', 'flow', 'head'], units: ['rpm', 'l/s', 'm'], points: log },
    'Service log': { kind: 'measurements', variables: ['flow', 'head'], units: ['l/s', 'm'], points: shifts },
    'Shaft models': { kind: 'matrix-family', matrices },
  };
}

export const pump: Example = {
  id: 'pump',
  title: 'Pump curves from a log',
  description:
    "A pump's head curves found in a simulated log of speed, flow and head, and the duty points at which it runs in service.",
  models,
  steps: [
    {
      name: 'Pump curves',
      model: 'Test log',
      analysis: 'find-relations',
      options: { tolerance: 0.02, maxDegree: 2, prune: 0.005 },
    },
    {
      name: 'Head from speed and flow',
      model: 'Test log',
      analysis: 'fit-relation',
      options: { target: 'head', validationRows: 240, maxDegree: 4 },
    },
    { name: 'Relations in service', model: 'Service log', analysis: 'find-relations', options: { tolerance: 1 } },
    { name: 'Duty points', model: 'Relations in service', analysis: 'recover-points' },
    { name: 'Shared shaft modes', model: 'Shaft models', analysis: 'joint-diagonalize' },
  ],
};
