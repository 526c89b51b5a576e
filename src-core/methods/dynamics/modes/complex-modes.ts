/**
 * All modes of M q'' + C q' + K q = 0 for any real matrices, by QZ on the first companion form. The
 * frequency is scaled as in Fan, Lin and Van Dooren, "Normwise scaling of second order polynomial
 * matrices", 2004, and each coordinate to its own size. Infinite poles are dropped, and a model
 * that is singular at every frequency is refused. O(n³).
 */
import { refuse } from '../../../base/errors';
import { requireDenseOrder } from '../../../base/limits';
import { powerOfTwo } from '../../../linalg/balance';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Eigensystem } from '../../../linalg/eigen';
import * as dense from '../../../linalg/matrix';
import { isZero, mapEntries, scaleSymmetrically } from '../../../linalg/operations';
import { multiply, transposeTimes } from '../../../linalg/product';
import { forEachEntry } from '../../../linalg/sparse/matrix';
import { rankAbove, singularValues, svd } from '../../../linalg/svd';
import { EPSILON, type Matrix, type RealMatrix } from '../../../linalg/types';
import { indices, sortedIndices, vectorOf } from '../../../linalg/vector';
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
  for (const A of matrices) {
    if (!A) continue;
    forEachEntry(A, (i, j, value) => {
      if (value === 0) return;
      marks[i] = 1;
      marks[j] = 1;
    });
  }
  return marks;
}

/** Refuses a coordinate that has no mass, damping or stiffness, by its name. */
export function requireHeldCoordinates({ M, C, K, coordinateNames }: SecondOrderModel): void {
  const loose = touched(M.rows, [M, C, K]).indexOf(0);
  if (loose < 0) return;
  const name = coordinateNames?.[loose] ? ` (${coordinateNames[loose]})` : '';
  refuse(
    'singular',
    `The model is singular: coordinate ${loose + 1}${name} has no mass, ` +
      'damping or stiffness. Remove it, or connect it.',
    'model.K',
  );
}

/**
 * Eliminates the coordinates with neither mass nor damping. All coordinates are `expansion` times
 * those that remain.
 */
function condense(whole: Quadratic): Quadratic & { expansion?: Matrix } {
  const n = whole.M.rows;
  const isDynamic = touched(n, [whole.M, whole.C]);
  const kept = indices(n).filter((i) => isDynamic[i]);
  const massless = indices(n).filter((i) => !isDynamic[i]);
  const divide = massless.length > 0 && inverseOperator(dense.select(whole.K, massless, massless));
  if (!divide) return whole;
  const following = dense.scale(divide(dense.select(whole.K, massless, kept)), -1);
  const ownOrder = sortedIndices([...kept, ...massless]);
  const expansion = dense.select(dense.stack(dense.identity(kept.length), following), ownOrder, null);
  const K = multiply(dense.select(whole.K, kept, null), expansion);
  return { M: dense.select(whole.M, kept, kept), C: dense.select(whole.C, kept, kept), K, expansion };
}

/** Only singular vectors of the scaled K below this share of its norm are tested for straining no spring. */
const NEARLY_RIGID = 1e-10;

/** K's null space, and how many poles it puts at 0: two a motion, or one where damping resists it. */
function rigidMotions({ C, K }: Quadratic): { shapes: Matrix; poleCount: number } {
  const d = dense.diagonal(K).map((value) => 1 / powerOfTwo(Math.sqrt(Math.abs(value))));
  const { U, values, V } = svd(scaleSymmetrically(K, d));
  const first = rankAbove(values, NEARLY_RIGID * values[0]);
  const Y = dense.scaleSides(d, dense.columnRange(U, first), null);
  const X = dense.scaleSides(d, dense.columnRange(V, first), null);
  const energies = strainEnergies(K, X, Y);
  const rigid = indices(X.cols).filter((j) => energies[j] === 0 || values[first + j] <= 4 * EPSILON * values[0]);
  const left = dense.select(Y, null, rigid);
  const shapes = dense.select(X, null, rigid);

  const absolute = (A: Matrix): Matrix => mapEntries(A, Math.abs);
  const damping = transposeTimes(left, multiply(C, shapes));
  const sizeOfTerms = transposeTimes(absolute(left), multiply(absolute(C), absolute(shapes)));
  const resisted = rankAbove(singularValues(damping), 100 * EPSILON * dense.frobeniusNorm(sizeOfTerms));
  return { shapes, poleCount: 2 * rigid.length - resisted };
}

/** A typical size of the poles, as a power of two. */
function frequencyScale({ M, C, K }: Quadratic): number {
  const [m, c, k] = [M, C, K].map(dense.frobeniusNorm);
  if (isZero(M)) return powerOfTwo(k / c);
  if (isZero(K)) return powerOfTwo(c / m);
  return powerOfTwo(Math.sqrt(k / m));
}

/** The finite poles by rising modulus, with their shapes. */
function companionModes({ M, C, K }: Quadratic): Eigensystem {
  const n = M.rows;
  requireDenseOrder(2 * n);
  const I = dense.identity(n);
  const { values, vectors } = finiteEigensystem({
    A: dense.fromBlocks([
      [dense.zeros(n), I],
      [dense.scale(K, -1), dense.scale(C, -1)],
    ]),
    E: dense.blockDiagonal(I, M),
  });
  // The vector is (q, λq), and the larger half has the smaller relative error.
  const offsets = values.map((value) => (complex.abs(value) > 1 ? n : 0));
  const halves = complexMatrix.matrixOf(n, values.length, (i, j) => complexMatrix.entry(vectors, offsets[j] + i, j));
  return { values, vectors: halves };
}

export function complexModes(given: Quadratic): ModeSet {
  const { M, C, K } = given;
  const gamma = frequencyScale(given);
  const onDiagonal = (A: Matrix, i: number): number => Math.abs(dense.entry(A, i, i));
  const d = vectorOf(M.rows, (i) => {
    const size = onDiagonal(K, i) + gamma * onDiagonal(C, i) + gamma * gamma * onDiagonal(M, i);
    return 1 / powerOfTwo(Math.sqrt(size));
  });
  const scaled = (A: Matrix, factor: number): Matrix => dense.scale(scaleSymmetrically(A, d), factor);
  const whole = { M: scaled(M, gamma * gamma), C: scaled(C, gamma), K: scaled(K, 1) };

  const condensed = condense(whole);
  const { values, vectors } = companionModes(condensed);
  const expanded = condensed.expansion ? complexMatrix.multiply(condensed.expansion, vectors) : vectors;

  // The smallest poles are the rigid-body ones as rounding has split them. Exact ones take their place.
  const rigid = rigidMotions(whole);
  const rigidPoles = indices(rigid.shapes.cols).map(() => complex.of(0));
  const elasticPoles = values.slice(rigid.poleCount).map((value) => complex.scale(value, gamma));
  const elasticShapes = complexMatrix.block(expanded, 0, M.rows, Math.min(rigid.poleCount, values.length));
  const shapes = complexMatrix.fromBlocks([[rigid.shapes, elasticShapes]]);
  return {
    poles: [...rigidPoles, ...elasticPoles],
    shapes: complexMatrix.mapParts(shapes, (part) => dense.scaleSides(d, part, null)),
  };
}
