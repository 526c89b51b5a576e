/**
 * The freedom that several inputs leave: pole λ may have any eigenvector x with (A - λI)x = Bf, and the gain that gives
 * the columns X is then FX⁻¹. Kautsky, Nichols and Van Dooren, "Robust pole assignment in linear state feedback", 1985.
 *
 * All is real. A pair's vectors x and x̄ are held as the columns √2 Re x and √2 Im x, which differ from them by a unitary
 * factor and so have the same singular values. A point w of the space holds each group's coefficients in turn.
 */
import type { Random } from '../../base/random';
import * as complexMatrix from '../../linalg/complex-matrix';
import { factorLU, solveTriangular } from '../../linalg/lu';
import { block, column, entry, identity, matrixOf, scaleSides, subtract, transpose, zeros } from '../../linalg/matrix';
import { multiply } from '../../linalg/product';
import { triangularFactor } from '../../linalg/qr';
import { reflectorOf, reflectRows, type Reflector } from '../../linalg/reflector';
import { EPSILON, type ComplexMatrix, type Matrix } from '../../linalg/types';
import { addScaledInPlace, dot, norm, scaleInPlace, vectorOf } from '../../linalg/vector';
import type { Objective } from '../../numerics/optimize/line-search';
import { groupPoles, type PoleGroup } from './poles';
import type { Problem } from './problem';

/** A basis for one group. Each column of each matrix holds the real part, and for a pair then the imaginary part. */
export interface Subspace extends PoleGroup {
  /** Where the group's coefficients start in w. */
  offset: number;
  /** The vectors x in the problem's states, and their inputs f. */
  states: Matrix;
  feedback: Matrix;
  /** The same vectors where their angles are measured. These are orthonormal. */
  measured: Matrix;
}

export interface EigenvectorSpace {
  order: number;
  /** The length of w. */
  size: number;
  subspaces: Subspace[];
}

const reshape = ({ data }: Matrix, rows: number): Matrix => ({ rows, cols: data.length / rows, data });

/**
 * The null space of the rows of A - λI that B does not reach, by RQ along the staircase's band, in O(n²m) (El-Attar).
 * For a pair, real and imaginary parts alternate while it is computed, which keeps the band.
 */
function allowedVectors({ A, B }: Problem, { pole, members }: PoleGroup): Matrix {
  const n = A.rows;
  const parts = members.length;
  const size = parts * n;
  const free = parts * B.cols;
  const rows = zeros(size);
  for (let i = free; i < size; i++) {
    const state = Math.floor(i / parts);
    const part = i % parts;
    const line = column(rows, i);
    for (let j = 0; j < n; j++) line[parts * j + part] = entry(A, state, j);
    line[i] -= pole.re;
    if (parts === 2) line[i ^ 1] = part === 0 ? pole.im : -pole.im;
  }
  const reflectors: Reflector[] = [];
  for (let i = size - 1; i >= free; i--) {
    const line = column(rows, i).subarray(0, i + 1);
    const start = Math.max(0, line.findIndex(Boolean));
    const P = reflectorOf(line.subarray(start), i - start, start);
    reflectRows(rows, P, free, i);
    reflectors.push(P);
  }
  const basis = matrixOf(size, free, (i, j) => Number(i === j));
  for (const P of reflectors.reverse()) reflectRows(basis, P);
  return matrixOf(size, free, (i, j) => entry(basis, parts * (i % n) + Math.floor(i / n), j));
}

/** The f with Bf = (A - λI)x, for each column of `states`. */
function feedbackOf({ A, B }: Problem, { pole, members }: PoleGroup, states: Matrix): Matrix {
  const X = reshape(states, A.rows);
  const m = B.cols;
  const shifted = matrixOf(m, X.cols, (i, j) => {
    const across = members.length === 2 ? (j % 2 === 0 ? -1 : 1) * pole.im * entry(X, i, j ^ 1) : 0;
    return pole.re * entry(X, i, j) + across;
  });
  const F = solveTriangular(block(B, 0, m), 'upper', subtract(multiply(block(A, 0, m), X), shifted));
  return reshape(F, members.length * m);
}

/** Angles are measured between the vectors R'⁻¹x, for an upper triangular `metric` R; without it, as they are. */
export function eigenvectorSpace(problem: Problem, metric?: Matrix): EigenvectorSpace {
  const order = problem.A.rows;
  let size = 0;
  const subspaces = groupPoles(problem.poles).map((group): Subspace => {
    let states = allowedVectors(problem, group);
    let measured = states;
    if (metric) {
      measured = reshape(solveTriangular(metric, 'upper', reshape(states, order), true), states.rows);
      const R = triangularFactor(measured);
      [states, measured] = [states, measured].map((S) => transpose(solveTriangular(R, 'upper', transpose(S), true)));
    }
    size += states.cols;
    return { ...group, offset: size - states.cols, states, measured, feedback: feedbackOf(problem, group, states) };
  });
  return { order, size, subspaces };
}

/** A view of one group's part of w. */
export function coefficients(w: Float64Array, { offset, states }: Subspace): Float64Array {
  return w.subarray(offset, offset + states.cols);
}

/** The same vectors with unit length. */
export function normalized({ subspaces }: EigenvectorSpace, w: Float64Array): Float64Array {
  const unit = w.slice();
  for (const subspace of subspaces) scaleInPlace(coefficients(unit, subspace), 1 / norm(coefficients(w, subspace)));
  return unit;
}

export function randomPoint(space: EigenvectorSpace, random: Random): Float64Array {
  return normalized(space, vectorOf(space.size, random.normal));
}

type Part = 'states' | 'feedback' | 'measured';

/** X or F for a normalised w, with the groups' columns in turn. */
export function assemble({ order, subspaces }: EigenvectorSpace, part: Part, w: Float64Array): Matrix {
  const X = zeros(subspaces[0][part].rows / subspaces[0].members.length, order);
  const x = X.data;
  let at = 0;
  for (const { members, offset, [part]: basis } of subspaces) {
    const { rows, cols, data } = basis;
    for (let k = 0; k < cols; k++) {
      const factor = Math.sqrt(members.length) * w[offset + k];
      for (let i = 0; i < rows; i++) x[at + i] += factor * data[i + k * rows];
    }
    at += rows;
  }
  return X;
}

/** Adds to `gradient` what the derivative with respect to X or F means for w. */
function pullBack({ subspaces }: EigenvectorSpace, part: Part, slope: Matrix, gradient: Float64Array): void {
  const g = slope.data;
  let at = 0;
  for (const { members, offset, [part]: basis } of subspaces) {
    const { rows, cols, data } = basis;
    for (let k = 0; k < cols; k++) {
      let total = 0;
      for (let i = 0; i < rows; i++) total += g[at + i] * data[i + k * rows];
      gradient[offset + k] += Math.sqrt(members.length) * total;
    }
    at += rows;
  }
}

/** A function of the measured unit vectors X, of Y = X⁻¹ and perhaps of F, with its derivatives in X and F. */
export type Measure = (X: Matrix, Y: Matrix, feedback: () => Matrix) => { value: number; inX: Matrix; inF?: Matrix };

/** The measure as a function of w, whose lengths it ignores. It is infinite where X is singular. */
export function objectiveOf(space: EigenvectorSpace, measure: Measure): Objective {
  const I = identity(space.order);
  return (w) => {
    const unit = normalized(space, w);
    const gradient = new Float64Array(w.length);
    const X = assemble(space, 'measured', unit);
    const factors = factorLU(X);
    if (factors.singular) return { value: Infinity, gradient };
    const { value, inX, inF } = measure(X, factors.solve(I), () => assemble(space, 'feedback', unit));
    pullBack(space, 'measured', inX, gradient);
    if (inF) pullBack(space, 'feedback', inF, gradient);
    for (const subspace of space.subspaces) {
      const g = coefficients(gradient, subspace);
      const direction = coefficients(unit, subspace);
      addScaledInPlace(g, -dot(g, direction), direction);
      scaleInPlace(g, 1 / norm(coefficients(w, subspace)));
    }
    return { value: Number.isFinite(value + norm(gradient)) ? value : Infinity, gradient };
  };
}

/** Nothing holds the lengths in w, so they drift upwards and hide the steps' true size. Past this they are reset. */
const LONGEST = 3;

/** For an optimiser's `restartFrom`. */
export function resetLongVectors(space: EigenvectorSpace): (w: Float64Array) => Float64Array | undefined {
  return (w) =>
    space.subspaces.some((part) => norm(coefficients(w, part)) > LONGEST) ? normalized(space, w) : undefined;
}

/** The problem's gain FX⁻¹; null if the vectors are dependent to working precision. */
export function gainOf(space: EigenvectorSpace, w: Float64Array): Matrix | null {
  const unit = normalized(space, w);
  const X = assemble(space, 'states', unit);
  const lengths = vectorOf(X.cols, (j) => 1 / (norm(column(X, j)) || 1));
  const factors = factorLU(scaleSides(null, X, lengths));
  if (!(factors.reciprocalCondition() > EPSILON)) return null;
  return transpose(factors.solve(transpose(scaleSides(null, assemble(space, 'feedback', unit), lengths)), true));
}

/** The measured unit eigenvectors, in the order of the poles. */
export function complexVectors(space: EigenvectorSpace, w: Float64Array): ComplexMatrix {
  const X = assemble(space, 'measured', normalized(space, w));
  const re = zeros(space.order);
  const im = zeros(space.order);
  let at = 0;
  for (const { members } of space.subspaces) {
    const factor = Math.sqrt(1 / members.length);
    members.forEach((j, k) => {
      addScaledInPlace(column(re, j), factor, column(X, at));
      if (members.length === 2) addScaledInPlace(column(im, j), k === 0 ? factor : -factor, column(X, at + 1));
    });
    at += members.length;
  }
  return complexMatrix.fromParts(re, im);
}
