/** Square matrices of the kinds on which iterative decompositions fail, or on which a test of them might. */
import * as m from '../../src-core/linalg/matrix';
import { multiply } from '../../src-core/linalg/product';
import { randomMatrix } from '../../src-core/linalg/random-matrix';
import { reflectColumns, reflectRows } from '../../src-core/linalg/reflector';
import { dot, vectorOf } from '../../src-core/linalg/vector';

/** Mixes A by random reflections: from alternate sides, or each from both. */
function mixed(random, A, count, isSimilarity = false) {
  for (let k = 0; k < count; k++) {
    const v = vectorOf(A.rows, () => random.normal());
    const reflector = { start: 0, v, tau: 2 / dot(v, v) };
    if (isSimilarity || k % 2 === 0) reflectRows(A, reflector);
    if (isSimilarity || k % 2 === 1) reflectColumns(A, reflector);
  }
  return A;
}

/** 1 five times, then 1/2², 1/3² and so on, and zeros in the second half. */
const cluster = (n) => m.diagonalMatrix(vectorOf(n, (k) => (k >= n / 2 ? 0 : Math.max(1, k - 3) ** -2)));
const powers = (random, n, decades) => vectorOf(n, () => 10 ** (decades * (random.uniform() - 0.5)));
const jordan = (n) => m.matrixOf(n, n, (i, j) => Number(j === i + 1) - Number(i === j));

export const HARD_MATRICES = {
  random: (random, n) => randomMatrix(random, n),
  clustered: (random, n) => mixed(random, cluster(n), 40),
  'clustered eigenvalues': (random, n) => mixed(random, cluster(n), 20, true),
  cyclic: (random, n) => m.matrixOf(n, n, (i, j) => Number(i === (j + 1) % n)),
  'weighted cycle': (random, n) => m.matrixOf(n, n, (i, j) => (i === (j + 1) % n ? 10 ** random.normal() : 0)),
  graded: (random, n) => {
    const d = vectorOf(n, (k) => 10 ** ((-15 * k) / n));
    return m.scaleSides(d, randomMatrix(random, n), d);
  },
  'in awkward units': (random, n) => {
    const d = powers(random, n, 24);
    return m.scaleSides(
      d,
      randomMatrix(random, n),
      d.map((x) => 1 / x),
    );
  },
  'sparse in awkward units': (random, n) =>
    m.matrixOf(n, n, () => (random.integer(n) < 2 ? random.normal() * 10 ** (4 * random.normal()) : 0)),
  companion: (random, n) =>
    m.matrixOf(n, n, (i, j) => (i === 0 ? -(100 ** j) * random.uniform() : Number(i === j + 1))),
  'rank-deficient': (random, n) => multiply(randomMatrix(random, n, n >> 1), randomMatrix(random, n >> 1, n)),
  'small integers': (random, n) => m.matrixOf(n, n, () => (random.integer(3) === 0 ? random.integer(3) - 1 : 0)),
  'Jordan block': (random, n) => jordan(n),
  defective: (random, n) => mixed(random, jordan(n), 3, true),
  zero: (random, n) => m.zeros(n),
  huge: (random, n) => m.scale(randomMatrix(random, n), 1e300),
  tiny: (random, n) => m.scale(randomMatrix(random, n), 1e-300),
  subnormal: (random, n) => m.scale(randomMatrix(random, n), 1e-315),
};
