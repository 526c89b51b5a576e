/** A chain of eight masses with one weak spring, and four of its modes as a test with noise would give them. */
import { createRandom } from '../../src-core/base/random';
import * as complex from '../../src-core/linalg/complex';
import { symmetricDefiniteEigen } from '../../src-core/linalg/eigen';
import { diagonalMatrix, entry, matrixOf, scale } from '../../src-core/linalg/matrix';
import { toDense } from '../../src-core/linalg/sparse/matrix';
import type { Matrix } from '../../src-core/linalg/types';
import { linkMatrix, type Link } from '../../src-core/models/parametric/assembly';
import type { Example } from './example';

const MASSES = [2, 2, 3, 3, 2, 2, 1.5, 1];
const MODES = 4;
/** The damping matrix is this many seconds times the stiffness. */
const DAMPING = 1e-3;
const NOISE = 0.002;

/** Springs of 4000 N/m between the masses, but for the one after the fourth, and of 1000 N/m to the ground. */
function stiffness(middle: number): Matrix {
  const grounds = MASSES.map((_, i): Link => [i, -1, 1000]);
  const links = MASSES.slice(1).map((_, i): Link => [i, i + 1, i === 3 ? middle : 4000]);
  return toDense(linkMatrix(MASSES.length, [...grounds, ...links]));
}

export const identifiedChain: Example = {
  id: 'identified-chain',
  title: 'Chain from noisy modes',
  description:
    'Four simulated modes of a chain of eight masses, and its design as the prior. One spring has lost 40 %.',
  models() {
    const { values, vectors } = symmetricDefiniteEigen(stiffness(2400), diagonalMatrix(MASSES))!;
    const random = createRandom(3);
    const eigenvalues = Array.from(values.subarray(0, MODES), (square) =>
      complex.of((-DAMPING * square) / 2, Math.sqrt(square - (DAMPING * square) ** 2 / 4)),
    );
    const shapes = matrixOf(MASSES.length, MODES, (i, j) => entry(vectors, i, j) * (1 + NOISE * random.normal()));
    return { 'Test modes (simulated)': { kind: 'modal-data', eigenvalues, shapes, masses: MASSES } };
  },
  steps: [
    {
      name: 'Identified chain',
      model: 'Test modes (simulated)',
      analysis: 'identify-chain',
      options: {
        prior: { C: scale(stiffness(4000), DAMPING), K: stiffness(4000) },
        noise: NOISE,
        dampingWeight: 1 / DAMPING,
      },
    },
    { name: 'Modes of the chain', model: 'Identified chain', analysis: 'modes' },
  ],
};
