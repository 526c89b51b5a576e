/**
 * The evidence for a generator. The iterations never form the whole matrix, but work on its parity blocks and on power
 * spectra; here it is written out entry by entry.
 */
import { symmetricEigen, symmetricEigenvalues } from '../../../../linalg/eigen';
import { column, zeros } from '../../../../linalg/matrix';
import { EPSILON, type Matrix } from '../../../../linalg/types';
import { dot, indices, maxAbs, norm, sum } from '../../../../linalg/vector';
import type { Search } from '../../../../methods/inverse/toeplitz/search';
import { distance, joined, type Classes } from '../../../../methods/inverse/toeplitz/structure';
import { checkAtMost, type Check } from '../../../analysis';
import { checkCondition, MAX_UNKNOWNS_FOR_CONDITION } from '../../../shared/conditioning';
import { checkStated, mismatch } from '../../../shared/stated-figures';

/** Eigenvalues nearer than this share of their spread have no distinct vectors, and so no one condition number. */
const DISTINCT = 1e-5;
/** For each class, its sign under reversing the blocks and under reversing within them. */
const CLASS_SIGNS = [
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
];

export interface StatedAnswer {
  /** The first columns of the blocks, in turn. */
  generator: Float64Array;
  /** Four lists; the last two are empty for a plain Toeplitz matrix. */
  classes: Classes;
  residual: number;
  condition: number;
}

/** For each entry of the matrix, by columns, its place in the generator. */
function placesInGenerator(l: number, k: number): Int32Array {
  const places = new Int32Array((l * k) ** 2);
  let at = 0;
  for (let q = 0; q < l; q++)
    for (let j = 0; j < k; j++)
      for (let p = 0; p < l; p++) for (let i = 0; i < k; i++) places[at++] = k * Math.abs(p - q) + Math.abs(i - j);
  return places;
}

/** With P a reversal, tr(TP) and tr(T²P) are the sums of the eigenvalues and of their squares, signed by parity. */
function parityDefect(T: Matrix, l: number, k: number, classes: Classes): number {
  const defects = CLASS_SIGNS.slice(1).flatMap(([across, within]) => {
    const mirror = (at: number): number => {
      const block = Math.floor(at / k);
      const place = at % k;
      return k * (across < 0 ? l - 1 - block : block) + (within < 0 ? k - 1 - place : place);
    };
    const signs = CLASS_SIGNS.map(([outer, inner]) => (across < 0 ? outer : 1) * (within < 0 ? inner : 1));
    const trace = sum(indices(T.cols).map((j) => column(T, j)[mirror(j)]));
    const traceOfSquare = sum(indices(T.cols).map((j) => dot(column(T, j), column(T, mirror(j)))));
    const sums = classes.map((values) => sum(values));
    const squares = classes.map((values) => dot(values, values));
    return [trace - dot(signs, sums), traceOfSquare - dot(signs, squares)];
  });
  return maxAbs(defects);
}

/** The derivatives of the eigenvalues by the entries of the generator, transposed. */
function jacobianOf(T: Matrix, places: Int32Array): Matrix {
  const n = T.rows;
  const { vectors } = symmetricEigen(T);
  const J = zeros(n);
  for (let m = 0; m < n; m++) {
    const x = column(vectors, m);
    const derivatives = column(J, m);
    for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) derivatives[places[i + n * j]] += x[i] * x[j];
  }
  return J;
}

/** `wanted` holds the normalised targets by class, if the classes are part of the request. */
export function checkGenerator(stated: StatedAnswer, search: Search, wanted: Classes | null): Check[] {
  const { l, k, order, sizes } = search.structure;
  const counts = stated.classes.map(({ length }) => length);
  if (stated.generator.length !== order || mismatch(counts, sizes) > 0)
    return [checkStated({ 'the counts of eigenvalues': Infinity }, 0, 'the order')];
  const unit = search.spread || 1;
  const generator = search.fromUser(stated.generator);
  const classes = stated.classes.map((values) => search.normalize(values));
  const places = placesInGenerator(l, k);
  const T = zeros(order);
  for (let at = 0; at < places.length; at++) T.data[at] = generator[places[at]];
  const values = symmetricEigenvalues(T);
  const rounding = (10 * EPSILON * Math.sqrt(order) * (search.spread + Math.abs(search.mean))) / unit;
  const error = Math.max(
    norm(values.map((value, i) => value - search.targets[i])),
    wanted ? distance(classes, wanted) : 0,
  );
  const mismatches = {
    'the eigenvalues': mismatch(joined(classes).sort(), values, 1),
    'their parities': parityDefect(T, l, k, classes) / Math.sqrt(order),
    residual: Math.max(0, error - stated.residual / unit),
  };
  const checks = [
    checkAtMost(
      'Eigenvalue error',
      error * unit,
      10 * search.tolerance * search.spread + rounding * unit,
      "The distance of the whole matrix's eigenvalues from the targets.",
    ),
    checkStated(mismatches, 10 * rounding, 'the whole matrix'),
  ];
  const areDistinct = values.every((value, i) => i === 0 || value - values[i - 1] > Math.max(DISTINCT, 1e5 * rounding));
  if (order <= MAX_UNKNOWNS_FOR_CONDITION && areDistinct)
    checks.push(checkCondition(stated.condition, jacobianOf(T, places)));
  return checks;
}
