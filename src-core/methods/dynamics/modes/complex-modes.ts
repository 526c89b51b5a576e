/**
 * All modes of M q'' + C q' + K q = 0 for any real matrices, by QZ on the first companion form. The frequency is scaled
 * as in Fan, Lin and Van Dooren, "Normwise scaling of second order polynomial matrices", 2004, and each coordinate to
 * its own size. O(n³).
 */
import { refuse } from '../../../base/errors';
import { requireDenseOrder } from '../../../base/limits';
import { powerOfTwo } from '../../../linalg/balance';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import * as dense from '../../../linalg/matrix';
import { isZero, mapEntries, scaleSymmetrically } from '../../../linalg/operations';
import { multiply, transposeTimes } from '../../../linalg/product';
import { forEachEntry } from '../../../linalg/sparse/matrix';
import { rankAbove, singularValues, svd } from '../../../linalg/svd';
import { EPSILON, type Matrix, type RealMatrix } from '../../../linalg/types';
import { indices, vectorOf } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';
import { inverseOperator } from '../../../models/system';
import { finiteEigensystem } from './first-order';
import type { ModeSet } from './mode-set';
import { strainEnergies } from './rigid-body';

interface Quadratic {
  M: Matrix;
  C: Matrix;
  K: Matrix;
}

/** 1 for each coordinate whose row or column holds a nonzero in one of the matrices. */
function touched(n: number, matrices: readonly (RealMatrix | undefined)[]): Uint8Array {
  const marks = new Uint8Array(n);
  for (const A of matrices) if (A) forEachEntry(A, (i, j, value) => value !== 0 && (marks[i] = marks[j] = 1));
  return marks;
}

export function requireHeldCoordinates({ M, C, K, coordinateNames }: SecondOrderModel): void {
  const loose = touched(M.rows, [M, C, K]).indexOf(0);
  if (loose < 0) return;
  const name = coordinateNames?.[loose] ? ` (${coordinateNames[loose]})` : '';
  refuse(
    'singular',
    `The model is singular: coordinate ${loose + 1}${name} has no mass, damping or stiffness. Remove it, or connect it.`,
    'model.K',
  );
}

/** Eliminates the coordinates with neither mass nor damping. All coordinates are `expansion` times those that remain. */
function condense(whole: Quadratic): Quadratic & { expansion?: Matrix } {
  const n = whole.M.rows;
  const marks = touched(n, [whole.M, whole.C]);
  const [kept, idle] = [1, 0].map((mark) => indices(n).filter((i) => marks[i] === mark));
  const divide = idle.length > 0 && inverseOperator(dense.select(whole.K, idle, idle));
  if (!divide) return whole;
  const following = dense.scale(divide(dense.select(whole.K, idle, kept)), -1);
  const place = new Int32Array(n);
  [...kept, ...idle].forEach((i, k) => (place[i] = k));
  const expansion = dense.select(dense.stack(dense.identity(kept.length), following), place, null);
  const K = multiply(dense.select(whole.K, kept, null), expansion);
  return { M: dense.select(whole.M, kept, kept), C: dense.select(whole.C, kept, kept), K, expansion };
}

/** K's null space, and how many poles it puts at 0: two a motion, or one where damping resists it. */
function rigidMotions({ C, K }: Quadratic): { shapes: Matrix; poleCount: number } {
  const d = dense.diagonal(K).map((value) => 1 / powerOfTwo(Math.sqrt(Math.abs(value))));
  const { U, values, V } = svd(scaleSymmetrically(K, d));
  const first = rankAbove(values, 1e-10 * values[0]);
  const [Y, X] = [U, V].map((basis) => dense.scaleSides(d, dense.columnRange(basis, first), null));
  const rigid = strainEnergies(K, X, Y).flatMap((energy, j) =>
    energy === 0 || values[first + j] <= 4 * EPSILON * values[0] ? [j] : [],
  );
  const left = dense.select(Y, null, rigid);
  const shapes = dense.select(X, null, rigid);
  const size = (A: Matrix): Matrix => mapEntries(A, Math.abs);
  const noise = 100 * EPSILON * dense.frobeniusNorm(transposeTimes(size(left), multiply(size(C), size(shapes))));
  return {
    shapes,
    poleCount: 2 * rigid.length - rankAbove(singularValues(transposeTimes(left, multiply(C, shapes))), noise),
  };
}

export function complexModes({ M, C, K }: Quadratic): ModeSet {
  const [m, c, k] = [M, C, K].map(dense.frobeniusNorm);
  const g = powerOfTwo(isZero(M) ? k / c : isZero(K) ? c / m : Math.sqrt(k / m));
  const diagonalSize = (A: Matrix, i: number): number => Math.abs(dense.entry(A, i, i));
  const d = vectorOf(
    M.rows,
    (i) => 1 / powerOfTwo(Math.sqrt(diagonalSize(K, i) + g * diagonalSize(C, i) + g * g * diagonalSize(M, i))),
  );
  const scaled = (A: Matrix, factor: number): Matrix => dense.scale(scaleSymmetrically(A, d), factor);
  const whole = { M: scaled(M, g * g), C: scaled(C, g), K: scaled(K, 1) };
  const small = condense(whole);
  const n = small.M.rows;
  requireDenseOrder(2 * n);
  const I = dense.identity(n);
  const { values, vectors } = finiteEigensystem({
    A: dense.fromBlocks([
      [dense.zeros(n), I],
      [dense.scale(small.K, -1), dense.scale(small.C, -1)],
    ]),
    E: dense.blockDiagonal(I, small.M),
  });
  // The vector is (q, λq), and the larger half has the smaller relative error.
  const halves = complexMatrix.matrixOf(n, values.length, (i, j) =>
    complexMatrix.entry(vectors, complex.abs(values[j]) > 1 ? n + i : i, j),
  );
  const rigid = rigidMotions(whole);
  const elastic = complexMatrix.block(
    small.expansion ? complexMatrix.multiply(small.expansion, halves) : halves,
    0,
    M.rows,
    Math.min(rigid.poleCount, values.length),
  );
  return {
    poles: [
      ...indices(rigid.shapes.cols).map(() => complex.of(0)),
      ...values.slice(rigid.poleCount).map((value) => complex.scale(value, g)),
    ],
    shapes: complexMatrix.mapParts(complexMatrix.fromBlocks([[rigid.shapes, elastic]]), (part) =>
      dense.scaleSides(d, part, null),
    ),
  };
}
