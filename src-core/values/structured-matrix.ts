/** Reads a matrix that may be written as `{size, toeplitz}` or as `{kron}`, a sum of Kronecker products. */
import { refuse } from '../base/errors';
import { LIMITS } from '../base/limits';
import * as sparse from '../linalg/sparse/matrix';
import { sizeText, type AnyMatrix, type SparseMatrix } from '../linalg/types';
import { sum } from '../linalg/vector';
import { readMatrix, readRealMatrix, reject, requireVector } from './read-matrix';

/** Stored entries of one expanded matrix: about 0.5 GB while it is assembled. */
const MAX_ENTRIES = 20_000_000;

function readOrder(value: unknown): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= LIMITS.sparseOrder) return value;
  reject(
    `has the size ${typeof value === 'number' ? value : JSON.stringify(value)}, where a whole number from 1 to ${LIMITS.sparseOrder} belongs`,
  );
}

function requireRoom(entries: number): void {
  if (entries > MAX_ENTRIES)
    refuse('too-large', `is too large: it expands to ${entries} entries, of at most ${MAX_ENTRIES}`);
}

function readToeplitz(size: unknown, given: unknown): SparseMatrix {
  const n = readOrder(size);
  const column = sparse.toDense(requireVector(readRealMatrix(given))).data;
  if (column.length > n) reject(`has ${column.length} entries in "toeplitz", but its size is ${n}`);
  requireRoom(2 * n * column.filter(Boolean).length);
  return sparse.assemble(n, n, (put) =>
    column.forEach((value, lag) => {
      for (let i = lag; value !== 0 && i < n; i++) {
        put(i, i - lag, value);
        if (lag > 0) put(i - lag, i, value);
      }
    }),
  );
}

function readKronecker(given: unknown): SparseMatrix {
  if (!Array.isArray(given) || given.length === 0 || !given.every((item) => Array.isArray(item) && item.length > 0))
    reject('needs a list of lists of factors as "kron"');
  const lists = given as unknown[][];
  // A number stands for an identity, and these alone may be too large.
  const orderOf = (factor: unknown): number => (typeof factor === 'number' ? readOrder(factor) : 1);
  requireRoom(sum(lists.map((factors) => readOrder(factors.map(orderOf).reduce((product, order) => product * order)))));
  const products = lists.map((factors) =>
    factors.map((factor) =>
      typeof factor === 'number' ? sparse.identity(factor) : sparse.from(readStructuredMatrix(factor)),
    ),
  );
  const total = (factors: SparseMatrix[], size: (F: SparseMatrix) => number): number =>
    factors.reduce((product, F) => product * size(F), 1);
  const sizes = products.map((factors) => ({
    rows: readOrder(total(factors, (F) => F.rows)),
    cols: readOrder(total(factors, (F) => F.cols)),
  }));
  const stray = sizes.find((size) => sizeText(size) !== sizeText(sizes[0]));
  if (stray) reject(`adds Kronecker products of different size: ${sizeText(sizes[0])} and ${sizeText(stray)}`);
  const count = products.reduce((entries, factors) => entries + total(factors, (F) => F.values.length), 0);
  requireRoom(count);
  const i = new Int32Array(count);
  const j = new Int32Array(count);
  const values = new Float64Array(count);
  const imaginary = new Float64Array(count);
  let at = 0;
  for (const factors of products) {
    const expand = (depth: number, row: number, col: number, re: number, im: number): void => {
      const F = factors[depth];
      if (F) {
        sparse.forEachEntry(F, (p, q, a, b) =>
          expand(depth + 1, row * F.rows + p, col * F.cols + q, re * a - im * b, re * b + im * a),
        );
        return;
      }
      i[at] = row;
      j[at] = col;
      values[at] = re;
      imaginary[at++] = im;
    };
    expand(0, 0, 0, 1, 0);
  }
  const triplets = { i, j, values, imaginary: imaginary.some(Boolean) ? imaginary : undefined };
  return sparse.fromTriplets(sizes[0].rows, sizes[0].cols, triplets);
}

export function readStructuredMatrix(value: unknown): AnyMatrix {
  if (typeof value !== 'object' || value === null) return readMatrix(value);
  if ('toeplitz' in value) return readToeplitz((value as { size?: unknown }).size, value.toeplitz);
  return readMatrix('kron' in value ? readKronecker(value.kron) : value);
}
