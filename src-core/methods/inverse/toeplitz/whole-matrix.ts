/**
 * Second opinions on a generator. The iterations never form the whole matrix, but work on its
 * parity classes and on power spectra; here it is written out entry by entry.
 */
import { symmetricEigen } from '../../../linalg/eigen';
import { column, zeros } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { dot, maxAbs, sum, vectorOf } from '../../../linalg/vector';
import type { ByParity, ToeplitzStructure } from './structure';

/** For each class, its sign under reversing the blocks and under reversing within them. */
const CLASS_SIGNS = [
  { across: 1, within: 1 },
  { across: 1, within: -1 },
  { across: -1, within: 1 },
  { across: -1, within: -1 },
];
const REVERSALS = [
  { ofBlocks: false, inBlocks: true },
  { ofBlocks: true, inBlocks: false },
  { ofBlocks: true, inBlocks: true },
];

/** For each entry of the matrix, by columns, its place in the generator. */
function placesInGenerator({ l, k, order }: ToeplitzStructure): Int32Array {
  const places = new Int32Array(order ** 2);
  let at = 0;
  for (let q = 0; q < l; q++) {
    for (let j = 0; j < k; j++) {
      for (let p = 0; p < l; p++) {
        for (let i = 0; i < k; i++) places[at++] = k * Math.abs(p - q) + Math.abs(i - j);
      }
    }
  }
  return places;
}

export function wholeMatrix(structure: ToeplitzStructure, generator: Float64Array): Matrix {
  const places = placesInGenerator(structure);
  const T = zeros(structure.order);
  for (let at = 0; at < places.length; at++) T.data[at] = generator[places[at]];
  return T;
}

/**
 * How far the stated classes are from T's. With P a reversal, tr(TP) and tr(T²P) are the sums of
 * the eigenvalues and of their squares, each signed by its parity.
 */
export function parityDefect({ l, k, order }: ToeplitzStructure, T: Matrix, classes: ByParity): number {
  const sums = classes.map((values) => sum(values));
  const sumsOfSquares = classes.map((values) => dot(values, values));
  const defects = REVERSALS.flatMap(({ ofBlocks, inBlocks }) => {
    function reversed(at: number): number {
      const block = Math.floor(at / k);
      const place = at % k;
      return k * (ofBlocks ? l - 1 - block : block) + (inBlocks ? k - 1 - place : place);
    }

    const signs = CLASS_SIGNS.map(({ across, within }) => (ofBlocks ? across : 1) * (inBlocks ? within : 1));
    const trace = sum(vectorOf(order, (j) => column(T, j)[reversed(j)]));
    const traceOfSquare = sum(vectorOf(order, (j) => dot(column(T, j), column(T, reversed(j)))));
    return [trace - dot(signs, sums), traceOfSquare - dot(signs, sumsOfSquares)];
  });
  return maxAbs(defects);
}

/**
 * The derivatives of T's eigenvalues by the entries of its generator, a column for each eigenvalue.
 * O(n³).
 */
export function wholeJacobian(structure: ToeplitzStructure, T: Matrix): Matrix {
  const n = T.rows;
  const places = placesInGenerator(structure);
  const { vectors } = symmetricEigen(T);
  const J = zeros(n);
  for (let m = 0; m < n; m++) {
    const x = column(vectors, m);
    const derivatives = column(J, m);
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < n; i++) derivatives[places[i + n * j]] += x[i] * x[j];
    }
  }
  return J;
}
