/**
 * The freedom that several inputs leave: pole λ may have any eigenvector x with (A - λI)x = Bf, and
 * the gain that gives the columns X is then FX⁻¹. Kautsky, Nichols and Van Dooren, "Robust pole
 * assignment in linear state feedback", 1985.
 *
 * All is real. A pair's vectors x and x̄ are held as the columns √2 Re x and √2 Im x, which differ
 * from them by a unitary factor and so have the same singular values. A point w of the space holds
 * the coefficients of each real pole or pair in turn.
 */
import type { Random } from '../../../base/random';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorLU, solveTriangular } from '../../../linalg/lu';
import { block, column, entry, matrixOf, scaleSides, subtract, transpose, zeros } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { triangularFactor } from '../../../linalg/qr';
import { reflectorOf, reflectRows, type Reflector } from '../../../linalg/reflector';
import { EPSILON, type ComplexMatrix, type Matrix } from '../../../linalg/types';
import { addScaledInPlace, norm, scaleInPlace, vectorOf } from '../../../linalg/vector';
import { groupPoles, type PoleGroup } from '../poles';
import type { PlacementProblem } from '../problem';
import type { IterationRecord } from '../stages';

/**
 * A basis of the eigenvectors that a real pole or a pair may have. Each column of each matrix holds
 * the real part, and for a pair then the imaginary part.
 */
export interface AllowedSubspace extends PoleGroup {
  /** Where its coefficients start in w. */
  offset: number;
  /** The vectors x in the problem's states. */
  states: Matrix;
  /** Their inputs f. */
  feedback: Matrix;
  /** The same vectors in the states where their angles are measured. These are orthonormal. */
  measured: Matrix;
}

export type BasisName = 'states' | 'feedback' | 'measured';

export interface EigenvectorSpace {
  order: number;
  /** The length of w. */
  size: number;
  subspaces: AllowedSubspace[];
}

/** The point at which a search of the space ended. */
export interface ChosenEigenvectors extends IterationRecord {
  w: Float64Array;
}

const reshape = ({ data }: Matrix, rows: number): Matrix => ({ rows, cols: data.length / rows, data });

/**
 * The rows of A - λI that B does not reach, each as the column of the same index. For a pair, real
 * and imaginary parts alternate, which keeps the staircase's band.
 */
function unreachedRows({ A, B }: PlacementProblem, { pole, members }: PoleGroup): Matrix {
  const n = A.rows;
  const parts = members.length;
  const rows = zeros(parts * n);
  for (let i = parts * B.cols; i < parts * n; i++) {
    const state = Math.floor(i / parts);
    const part = i % parts;
    const line = column(rows, i);
    for (let j = 0; j < n; j++) line[parts * j + part] = entry(A, state, j);
    line[i] -= pole.re;
    if (parts === 1) continue;
    if (part === 0) line[i + 1] = pole.im;
    else line[i - 1] = -pole.im;
  }
  return rows;
}

/** An orthonormal basis of those rows' null space, by RQ along the band, in O(n²m) (El-Attar). */
function allowedVectors(problem: PlacementProblem, group: PoleGroup): Matrix {
  const n = problem.A.rows;
  const parts = group.members.length;
  const size = parts * n;
  const dimension = parts * problem.B.cols;
  const rows = unreachedRows(problem, group);
  const reflectors: Reflector[] = [];
  for (let i = size - 1; i >= dimension; i--) {
    const line = column(rows, i).subarray(0, i + 1);
    const firstNonzero = Math.max(0, line.findIndex(Boolean));
    const P = reflectorOf(line.subarray(firstNonzero), i - firstNonzero, firstNonzero);
    reflectRows(rows, P, dimension, i);
    reflectors.push(P);
  }
  const basis = matrixOf(size, dimension, (i, j) => Number(i === j));
  for (const P of reflectors.reverse()) reflectRows(basis, P);
  const alternatingRow = (i: number): number => parts * (i % n) + Math.floor(i / n);
  return matrixOf(size, dimension, (i, j) => entry(basis, alternatingRow(i), j));
}

/** The f with Bf = (A - λI)x, for each column of `states`. */
function feedbackOf({ A, B }: PlacementProblem, { pole, members }: PoleGroup, states: Matrix): Matrix {
  // For a pair, the columns of X are real and imaginary parts in turn.
  const X = reshape(states, A.rows);
  const m = B.cols;
  const fromOtherPart = (i: number, j: number): number => {
    if (members.length === 1) return 0;
    return j % 2 === 0 ? -pole.im * entry(X, i, j + 1) : pole.im * entry(X, i, j - 1);
  };
  const lambdaX = matrixOf(m, X.cols, (i, j) => pole.re * entry(X, i, j) + fromOtherPart(i, j));
  const F = solveTriangular(block(B, 0, m), 'upper', subtract(multiply(block(A, 0, m), X), lambdaX));
  return reshape(F, members.length * m);
}

/** Changes the basis `vectors` so that its image under `metric`'⁻¹ is orthonormal. */
function orthonormalIn(metric: Matrix, vectors: Matrix): { states: Matrix; measured: Matrix } {
  const images = solveTriangular(metric, 'upper', reshape(vectors, metric.rows), true);
  const measured = reshape(images, vectors.rows);
  const R = triangularFactor(measured);
  const overR = (S: Matrix): Matrix => transpose(solveTriangular(R, 'upper', transpose(S), true));
  return { states: overR(vectors), measured: overR(measured) };
}

/**
 * Angles are measured between the vectors R'⁻¹x, for an upper triangular `metric` R; without it,
 * between the vectors as they are. O(n³m).
 */
export function eigenvectorSpace(problem: PlacementProblem, metric?: Matrix): EigenvectorSpace {
  const subspaces: AllowedSubspace[] = [];
  let size = 0;
  for (const group of groupPoles(problem.poles)) {
    const vectors = allowedVectors(problem, group);
    const { states, measured } = metric ? orthonormalIn(metric, vectors) : { states: vectors, measured: vectors };
    const feedback = feedbackOf(problem, group, states);
    subspaces.push({ ...group, offset: size, states, measured, feedback });
    size += states.cols;
  }
  return { order: problem.A.rows, size, subspaces };
}

/** A view of one subspace's part of w. */
export function coefficients(w: Float64Array, { offset, states }: AllowedSubspace): Float64Array {
  return w.subarray(offset, offset + states.cols);
}

/** The point of the same eigenvectors with unit length. */
export function withUnitVectors({ subspaces }: EigenvectorSpace, w: Float64Array): Float64Array {
  const unit = w.slice();
  for (const subspace of subspaces) {
    scaleInPlace(coefficients(unit, subspace), 1 / norm(coefficients(w, subspace)));
  }
  return unit;
}

/** Unit eigenvectors, each drawn uniformly from its subspace. */
export function randomPoint(space: EigenvectorSpace, random: Random): Float64Array {
  return withUnitVectors(space, vectorOf(space.size, random.normal));
}

/** X or F for a point of unit vectors, with the subspaces' columns in turn. */
export function columnsAt({ order, subspaces }: EigenvectorSpace, basis: BasisName, w: Float64Array): Matrix {
  const [first] = subspaces;
  const X = zeros(first[basis].rows / first.members.length, order);
  const x = X.data;
  let at = 0;
  for (const subspace of subspaces) {
    const { rows, cols, data } = subspace[basis];
    const weight = Math.sqrt(subspace.members.length);
    for (let k = 0; k < cols; k++) {
      const factor = weight * w[subspace.offset + k];
      for (let i = 0; i < rows; i++) x[at + i] += factor * data[i + k * rows];
    }
    at += rows;
  }
  return X;
}

/** The problem's gain FX⁻¹; null if the vectors are dependent to working precision. */
export function gainAt(space: EigenvectorSpace, w: Float64Array): Matrix | null {
  const unit = withUnitVectors(space, w);
  const X = columnsAt(space, 'states', unit);
  const scales = vectorOf(X.cols, (j) => 1 / (norm(column(X, j)) || 1));
  const factors = factorLU(scaleSides(null, X, scales));
  if (!(factors.reciprocalCondition() > EPSILON)) return null;
  const F = scaleSides(null, columnsAt(space, 'feedback', unit), scales);
  return transpose(factors.solve(transpose(F), true));
}

/** The measured unit eigenvectors as complex columns, in the order of the poles. */
export function complexVectorsAt(space: EigenvectorSpace, w: Float64Array): ComplexMatrix {
  const X = columnsAt(space, 'measured', withUnitVectors(space, w));
  const re = zeros(space.order);
  const im = zeros(space.order);
  let at = 0;
  for (const { members } of space.subspaces) {
    const factor = Math.sqrt(1 / members.length);
    for (const j of members) addScaledInPlace(column(re, j), factor, column(X, at));
    if (members.length === 2) {
      addScaledInPlace(column(im, members[0]), factor, column(X, at + 1));
      addScaledInPlace(column(im, members[1]), -factor, column(X, at + 1));
    }
    at += members.length;
  }
  return complexMatrix.fromParts(re, im);
}
