/** A frame's model beside a simulated test of the frame as it was built, with a softer ground storey. */
import { createRandom } from '../../src-core/base/random';
import * as complex from '../../src-core/linalg/complex';
import * as complexMatrix from '../../src-core/linalg/complex-matrix';
import { symmetricEigen } from '../../src-core/linalg/eigen';
import { diagonalMatrix, entry, fromRows, scale, scaleSides } from '../../src-core/linalg/matrix';
import type { Complex, Matrix } from '../../src-core/linalg/types';
import { indices, linspace } from '../../src-core/linalg/vector';
import type { Example } from './example';

const MASSES = [14, 14, 10];
const RESPONSES = 'Test responses (simulated)';
const MODES = 'Test modes (simulated)';
const NAMES = ['1:1', '2:1', '3:1'];
/** The damping matrix is this many seconds times the stiffness. */
const DAMPING = 4e-4;
const NOISE = 0.02;

const STOREYS = ['Ground storey', 'Middle storey', 'Top storey'].map((name, k) => ({
  name,
  from: NAMES[k],
  to: NAMES[k - 1] ?? 'ground',
}));

const geometry = {
  nodes: indices(4).map((k) => ({ name: String(k), position: [0, 0, 0.45 * k] })),
  lines: [indices(4)],
  coordinates: indices(3).map((k) => ({ node: k + 1, direction: 0 })),
};

const stiffness = (a: number, b: number, c: number): Matrix =>
  fromRows([
    [a + b, -b, 0],
    [-b, b + c, -c],
    [0, -c, c],
  ]);

function simulatedTest(): Record<string, unknown> {
  const weights = MASSES.map((mass) => mass ** -0.5);
  const { values, vectors } = symmetricEigen(scaleSides(weights, stiffness(44e3, 46e3, 38e3), weights));
  const shapes = scaleSides(weights, vectors, null);
  const random = createRandom(7);
  const frequencies = linspace(4, 130, 2000);
  const accelerance = (k: number, floor: number): Complex => {
    const omega = frequencies[k];
    const terms = indices(3).map((j) =>
      complex.divide(
        complex.of(-(omega ** 2) * entry(shapes, floor, j) * entry(shapes, 2, j)),
        complex.of(values[j] - omega ** 2, omega * DAMPING * values[j]),
      ),
    );
    return complex.multiply(
      terms.reduce(complex.add),
      complex.of(1 + NOISE * random.normal(), NOISE * random.normal()),
    );
  };
  const eigenvalues = Array.from(values, (square) =>
    complex.of((-DAMPING * square) / 2, Math.sqrt(square - (DAMPING * square) ** 2 / 4)),
  );
  return {
    [RESPONSES]: {
      kind: 'measured-response',
      frequencies,
      responses: complexMatrix.matrixOf(frequencies.length, 3, accelerance),
      quantity: 'accelerance',
      channelNames: NAMES.map((name) => `3:1 → ${name}`),
    },
    [MODES]: { kind: 'modal-data', eigenvalues, shapes, coordinateNames: NAMES, geometry },
  };
}

export const modalTest: Example = {
  id: 'modal-test',
  title: 'Model against test',
  description:
    'A three-storey frame and a simulated hammer test of it. Pair the modes, update the storeys, and find which one is softer.',
  models() {
    const K = stiffness(54e3, 46e3, 38e3);
    const signals = { B: [0, 0, 1], Cp: diagonalMatrix([1, 1, 1]), inputNames: ['3:1'], outputNames: NAMES };
    const frame = { kind: 'second-order', M: diagonalMatrix(MASSES), K, C: scale(K, DAMPING), ...signals };
    return { Frame: { ...frame, coordinateNames: NAMES, geometry }, ...simulatedTest() };
  },
  steps: [
    { name: 'Model response', model: 'Frame', analysis: 'frequency-response' },
    { name: 'Model modes', model: 'Frame', analysis: 'modes' },
    { name: 'Test response', model: RESPONSES, analysis: 'measured-response' },
    { name: 'Test modes', model: MODES, analysis: 'measured-modes' },
    { name: 'Correlation', model: 'Frame', analysis: 'correlate', uses: { test: MODES } },
    {
      name: 'Updated storeys',
      model: 'Frame',
      analysis: 'update-model',
      options: { springs: STOREYS },
      uses: { test: MODES, responses: RESPONSES },
    },
  ],
};
