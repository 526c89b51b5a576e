import * as sparse from '../../src-core/linalg/sparse/matrix';
import { indices, sortedIndices, vectorOf } from '../../src-core/linalg/vector';

export const randomPermutation = (random, n) => sortedIndices(vectorOf(n, () => random.uniform()));

/** About `perColumn` normal entries in each column, at random places. */
export const randomSparse = (random, n, perColumn) =>
  sparse.assemble(n, n, (put) => {
    for (let k = 0; k < n * perColumn; k++) put(random.integer(n), random.integer(n), random.normal());
  });

/**
 * A unit square (or line, or cube) of multilinear elements with `side` nodes along each edge, numbered at random if a
 * random source is given. Its edges are fixed unless `free`. `eigenvalues` are those of (K, M), exact and rising.
 */
export function mesh(side, dimensions, { random = undefined, free = false } = {}) {
  const n = side ** dimensions;
  const h = 1 / (free ? side - 1 : side + 1);
  const numbers = random ? randomPermutation(random, n) : indices(n);
  const most = n * 3 ** dimensions;
  const [i, j, stiffness, mass] = [
    new Int32Array(most),
    new Int32Array(most),
    new Float64Array(most),
    new Float64Array(most),
  ];
  let count = 0;
  const couple = (axis, from, to, k, m) => {
    if (axis === dimensions) {
      [i[count], j[count], stiffness[count], mass[count]] = [numbers[from], numbers[to], k, m];
      count++;
      return;
    }
    const stride = side ** axis;
    const place = Math.floor(from / stride) % side;
    const share = free && (place === 0 || place === side - 1) ? 0.5 : 1;
    for (let step = place > 0 ? -1 : 0; step <= (place < side - 1 ? 1 : 0); step++) {
      const [lineK, lineM] = step === 0 ? [(2 * share) / h, (2 * share * h) / 3] : [-1 / h, h / 6];
      couple(axis + 1, from, to + step * stride, k * lineM + m * lineK, m * lineM);
    }
  };
  for (let node = 0; node < n; node++) couple(0, node, node, 0, 1);
  const [K, M] = [stiffness, mass].map((values) =>
    sparse.fromTriplets(n, n, { i, j, values: values.subarray(0, count) }),
  );
  const line = vectorOf(side, (k) => {
    const angle = (free ? k : k + 1) * Math.PI * h;
    return (12 * Math.sin(angle / 2) ** 2) / (h * h * (2 + Math.cos(angle)));
  });
  const eigenvalues = vectorOf(n, (node) =>
    indices(dimensions).reduce((total, axis) => total + line[Math.floor(node / side ** axis) % side], 0),
  ).sort();
  return { K, M, eigenvalues };
}
