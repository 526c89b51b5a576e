import * as complex from '../../src-core/linalg/complex';
import { matrixOf, toRows } from '../../src-core/linalg/matrix';
import { combination } from '../../src-core/linalg/operations';
import * as sparse from '../../src-core/linalg/sparse/matrix';
import { indices } from '../../src-core/linalg/vector';

export const pair = (re, im) => [complex.of(re, im), complex.of(re, -im)];

/** Stable poles up to `size` in each part, of which `pairs` are conjugate pairs. */
export function randomPoles(random, n, size = 4, pairs = random.integer(Math.floor(n / 2) + 1)) {
  const part = () => size * (0.1 + 0.9 * random.uniform());
  return [
    ...indices(n - 2 * pairs).map(() => complex.of(-part())),
    ...indices(pairs).flatMap(() => pair(-part(), part())),
  ];
}

/** Unit masses between unit springs, fixed at both ends, with C = aM + bK. `pole(k)` is the k-th mode's, from 1. */
export function chain(n, driven, a = 0.002, b = 0.02) {
  const i = indices(n).flatMap((k) => (k > 0 ? [k, k, k - 1] : [k]));
  const j = indices(n).flatMap((k) => (k > 0 ? [k, k - 1, k] : [k]));
  const values = Float64Array.from(i, (row, k) => (row === j[k] ? 2 : -1));
  const [M, K] = [
    sparse.identity(n),
    sparse.fromTriplets(n, n, { i: Int32Array.from(i), j: Int32Array.from(j), values }),
  ];
  const B = matrixOf(n, driven.length, (row, col) => Number(row === driven[col]));
  const pole = (k) => {
    const square = (2 * Math.sin((k * Math.PI) / (2 * n + 2))) ** 2;
    const decay = (a + b * square) / 2;
    return complex.of(-decay, Math.sqrt(square - decay ** 2));
  };
  /** The options that add `decay` to the listed modes. */
  const damp = (modes, decay) => ({
    move: modes.map(pole).flatMap(({ re, im }) => pair(re, im)),
    poles: modes.map(pole).flatMap(({ re, im }) => pair(re - decay, im)),
  });
  return { model: { kind: 'second-order', M, K, C: combination([a, M], [b, K]), B }, pole, damp };
}

/** Ackermann's formula in exact arithmetic, for one input and whole numbers throughout. */
export function exactGain(A, b, poles): number[] {
  const rows = toRows(A).map((row) => row.map(BigInt));
  const n = rows.length;
  const dot = (x, y) => x.reduce((total, entry, k) => total + entry * y[k], 0n);
  // Row k is (A^k b)', so the system's solution is the last row of the controllability matrix's inverse.
  const system = [Array.from(b.data, BigInt)];
  while (system.length < n) system.push(rows.map((row) => dot(row, system.at(-1))));
  system.forEach((row, k) => row.push(k === n - 1 ? 1n : 0n));
  // Bareiss's elimination divides without remainder, and leaves the determinant on the whole diagonal.
  let determinant = 1n;
  for (let k = 0; k < n; k++) {
    const pivot = system.findIndex((row, i) => i >= k && row[k] !== 0n);
    [system[k], system[pivot]] = [system[pivot], system[k]];
    const top = system[k];
    system.forEach((row, i) => {
      if (i !== k) system[i] = row.map((entry, j) => (entry * top[k] - row[k] * top[j]) / determinant);
    });
    determinant = top[k];
  }
  const columns = indices(n).map((j) => rows.map((row) => row[j]));
  const shifted = (y, re) => columns.map((column, j) => dot(y, column) - BigInt(re) * y[j]);
  let y = system.map((row) => row[n]);
  for (const { re, im } of poles) {
    if (im === 0) y = shifted(y, re);
    else if (im > 0) y = shifted(shifted(y, re), re).map((entry, j) => entry + BigInt(im * im) * y[j]);
  }
  return y.map((entry) => Number((entry << 200n) / determinant) / 2 ** 200);
}

/** A dense plant and poles of whole numbers, the poles at the scale of its spectrum. */
export function wholeProblem(random, n) {
  const whole = () => Math.round(100 * random.normal());
  const poles = randomPoles(random, n, 100 * Math.sqrt(n)).map(({ re, im }) =>
    complex.of(Math.round(re), Math.sign(im) * Math.round(Math.abs(im))),
  );
  return { A: matrixOf(n, n, whole), B: matrixOf(n, 1, whole), poles };
}
