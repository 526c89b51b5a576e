/**
 * A symmetric structure on its lowest modes and one residual vector for each input, which makes the
 * static response exact. Dickens, Nakagawa and Wittbrodt, "A critique of mode acceleration and
 * modal truncation augmentation methods for modal response analysis", 1997. The model stays sparse:
 * the cost is that of the modes, and one more factorisation.
 */
import type { Context } from '../../base/context';
import { refuse, refuseModel, refuseOption } from '../../base/errors';
import { counted } from '../../base/format';
import { requireDenseEntries } from '../../base/limits';
import * as complexMatrix from '../../linalg/complex-matrix';
import { symmetricEigen } from '../../linalg/eigen';
import * as dense from '../../linalg/matrix';
import { apply, isSymmetric, oneNormOf, scaleSymmetrically } from '../../linalg/operations';
import { multiply, transposeTimes } from '../../linalg/product';
import { MatrixFamily } from '../../linalg/sparse/factor';
import { lowestModesOfPencil } from '../../linalg/sparse/lowest-modes';
import { toDense } from '../../linalg/sparse/matrix';
import type { ComplexTensor, Matrix, RealMatrix } from '../../linalg/types';
import { indices, maxAbs, maximum } from '../../linalg/vector';
import { signalLabelsOf } from '../../models/labels';
import type { SecondOrderModel } from '../../models/second-order';
import { pointsAt, responseAt } from '../dynamics/frequency/evaluator';
import { directEvaluator } from '../dynamics/frequency/resolvent';
import { squaredFrequencies } from '../dynamics/modes/rigid-body';

export interface ReducedStructure {
  method: 'modal';
  model: SecondOrderModel;
  /** States: twice the coordinates. */
  order: number;
  modes: number;
  /** Of the kept modes, and then of the residual vectors, which are not modes. */
  naturalFrequencies: Float64Array;
  /** The full model's coordinates are this times the reduced one's. */
  basis: Matrix;
  /** The largest relative error of the response at `sampledFrequencies`, which lie between the kept modes. */
  sampledError?: number;
  sampledFrequencies?: number[];
}

/** Each costs a sparse LU of the full model. */
const MAX_SAMPLES = 8;
/** Of the highest kept ω². It lets a free structure be factored, and two refinements remove its effect. */
const SHIFT = 1e-6;
/** A residual vector with less than this share of the strain energy adds nothing. */
const DEPENDENT = 1e-12;

/** V'AV. */
export const projectOn = (A: RealMatrix, V: Matrix): Matrix => transposeTimes(V, apply(A, V));

/**
 * A structure with the sparse work that a reduction and its checks share. It holds a
 * factorisation's memory, so it must not outlive a study.
 */
export interface FullStructure {
  model: SecondOrderModel;
  /** The matrices aK + bM, with their ordering. */
  family: MatrixFamily;
  /** Costs a sparse LU a frequency, the first time. It owes nothing to the reduced model. */
  response(frequencies: readonly number[]): ComplexTensor;
}

export function prepareStructure(model: SecondOrderModel): FullStructure {
  const known = new Map<string, ComplexTensor>();
  function response(frequencies: readonly number[]): ComplexTensor {
    const key = frequencies.join();
    if (!known.has(key)) known.set(key, directEvaluator(model)(pointsAt(frequencies)));
    return known.get(key)!;
  }
  return { model, family: new MatrixFamily([model.K, model.M]), response };
}

/** The relative error of a reduced model's response, at each frequency. */
export function relativeErrors(full: FullStructure, reduced: SecondOrderModel, frequencies: number[]): number[] {
  const wanted = full.response(frequencies);
  const got = directEvaluator(reduced)(pointsAt(frequencies));
  return indices(frequencies.length).map((k) => {
    const G = responseAt(wanted, k);
    const gap = complexMatrix.frobeniusNorm(complexMatrix.subtract(G, responseAt(got, k)));
    return gap === 0 ? 0 : gap / complexMatrix.frobeniusNorm(G);
  });
}

/**
 * The deflections under `loads`, kept clear of the modes. `inertia` is M times those, and `top`
 * their highest ω².
 */
function staticShapes(
  { model, family }: FullStructure,
  loads: Matrix,
  modes: Matrix,
  inertia: Matrix,
  top: number,
): Matrix {
  const { M, K } = model;
  const factors = family.ldl([1, SHIFT * (top || oneNormOf(K) / oneNormOf(M))]);
  let X = dense.zeros(loads.rows, loads.cols);
  for (let step = 0; step < 3; step++) {
    X = dense.add(X, factors.solve(dense.subtract(loads, apply(K, X))));
    X = dense.subtract(X, multiply(modes, transposeTimes(inertia, X)));
  }
  factors.release();
  return X;
}

/** A basis with V'KV = I for the columns of X that `isLoaded`, without dependent ones. */
function stiffnessOrthonormal(K: RealMatrix, X: Matrix, isLoaded: (column: number) => boolean): Matrix {
  const energy = dense.symmetricPart(projectOn(K, X));
  const taken = indices(X.cols).filter((j) => isLoaded(j) && dense.entry(energy, j, j) > 0);
  const toUnitEnergy = taken.map((j) => 1 / Math.sqrt(dense.entry(energy, j, j)));
  const { values, vectors } = symmetricEigen(scaleSymmetrically(dense.select(energy, taken, taken), toUnitEnergy));
  const first = values.filter((value) => value <= DEPENDENT).length;
  const normalizing = values.slice(first).map((value) => 1 / Math.sqrt(value));
  const combinations = dense.scaleSides(toUnitEnergy, dense.columnRange(vectors, first), normalizing);
  return multiply(dense.select(X, null, taken), combinations);
}

/**
 * The static shapes under the part of the loads B that the modes do not take, orthogonal in K and
 * M, at unit mass.
 */
function residualVectors(full: FullStructure, modes: Matrix, top: number, B: Matrix): Matrix {
  const { M, K } = full.model;
  const inertia = apply(M, modes);
  const loads = dense.subtract(B, multiply(inertia, transposeTimes(modes, B)));
  const isLoaded = (j: number): boolean => maxAbs(dense.column(loads, j)) > 1e-9 * maxAbs(dense.column(B, j));
  const V = stiffnessOrthonormal(K, staticShapes(full, loads, modes, inertia, top), isLoaded);

  const masses = symmetricEigen(projectOn(M, V));
  // A vector without mass keeps unit stiffness instead.
  const toUnitMass = masses.values.map((mass) => (mass * (top || 1) > 1e-14 ? 1 / Math.sqrt(mass) : 1));
  const shapes = dense.scaleSides(null, multiply(V, masses.vectors), toUnitMass);
  const byRisingFrequency = indices(shapes.cols).reverse();
  return dense.select(shapes, null, byRisingFrequency);
}

/** The static limit if there is one, and points halfway between kept frequencies that are over 2 % apart. */
function sampleFrequencies(frequencies: Float64Array): number[] {
  const between = Array.from(frequencies).flatMap((w, k) => {
    const previous = frequencies[k - 1] ?? 0;
    return w > 1.02 * previous ? [(w + previous) / 2] : [];
  });
  const stride = Math.ceil(between.length / (MAX_SAMPLES - 1));
  const spread = between.filter((_, k) => (between.length - 1 - k) % stride === 0);
  return frequencies[0] > 0 ? [0, ...spread] : spread;
}

function validate(model: SecondOrderModel, count: number): void {
  const { M, B } = model;
  for (const name of ['M', 'K'] as const) {
    if (isSymmetric(model[name], 1e-10)) continue;
    refuseModel(name, `${name} must be symmetric for the structure to be reduced to its modes.`);
  }
  if (count > M.rows) {
    refuseOption('modes', `The number of modes, ${count}, exceeds the model's ${counted(M.rows, 'coordinate')}.`);
  }
  requireDenseEntries('The basis', M.rows, count + (B?.cols ?? 0));
}

const signedRoot = (square: number): number => Math.sign(square) * Math.sqrt(Math.abs(square));

/** The structure on its mass-normalised `modes`, whose ω² are `squares`, and on the residual vectors. */
function onBasis(full: SecondOrderModel, modes: Matrix, squares: Float64Array, residual: Matrix): ReducedStructure {
  const { M, K, C, B, Cp, Cv } = full;
  const basis = dense.sideBySide(modes, residual);
  const masses = dense.diagonal(projectOn(M, residual));
  const stiffnesses = dense.diagonal(projectOn(K, residual));
  const nameOf = (k: number): string => (k < modes.cols ? `Mode ${k + 1}` : `Residual ${k + 1 - modes.cols}`);
  const model: SecondOrderModel = {
    kind: 'second-order',
    M: dense.diagonalMatrix([...squares.map(() => 1), ...masses]),
    K: dense.diagonalMatrix([...squares, ...stiffnesses]),
    C: C && projectOn(C, basis),
    B: B && transposeTimes(basis, toDense(B)),
    Cp: Cp && apply(Cp, basis),
    Cv: Cv && apply(Cv, basis),
    ...signalLabelsOf(full),
    coordinateNames: indices(basis.cols).map(nameOf),
  };
  const residualSquares = stiffnesses.map((stiffness, j) => stiffness / masses[j]);
  const naturalFrequencies = Float64Array.from([...squares, ...residualSquares], signedRoot);
  return { method: 'modal', model, order: 2 * basis.cols, modes: squares.length, naturalFrequencies, basis };
}

const hasSignals = ({ B, Cp, Cv }: SecondOrderModel): boolean => Boolean(B && (Cp ?? Cv));

function structureWarnings(model: SecondOrderModel, squares: Float64Array, count: number): string[] {
  const warnings: string[] = [];
  if (squares.length < count) {
    warnings.push(`The structure has only ${counted(squares.length, 'mode')}, fewer than the ${count} asked for.`);
  }
  if (squares[0] < 0) {
    warnings.push(
      'The stiffness matrix is indefinite, so the structure is statically unstable; ' +
        'such modes are listed with a negative frequency.',
    );
  }
  if (!hasSignals(model)) {
    warnings.push(
      'The model has no inputs or no outputs, so the error of its response was not measured. ' +
        'The static correction needs the inputs.',
    );
  }
  return warnings;
}

/** Keeps the `count` lowest modes. Refuses an unsymmetric M or K, and a structure without mass. */
export function reduceStructure(
  full: FullStructure,
  count: number,
  { progress, random }: Context,
): { reduced: ReducedStructure; warnings: string[] } {
  const { model, family } = full;
  const { M, B } = model;
  validate(model, count);
  progress(0, 'Finding the modes');
  const found = lowestModesOfPencil({ family, stiffness: [1, 0], mass: [0, 1] }, count, { random });
  const squares = squaredFrequencies(found);
  if (squares.length === 0) refuse('singular', 'The structure has no mass, and so no modes.', 'model.M');

  progress(0.6, 'Static correction');
  const residual = B ? residualVectors(full, found.vectors, maxAbs(squares), toDense(B)) : dense.zeros(M.rows, 0);
  const reduced = onBasis(model, found.vectors, squares, residual);

  const frequencies = sampleFrequencies(reduced.naturalFrequencies.subarray(0, reduced.modes));
  if (hasSignals(model) && frequencies.length > 0) {
    progress(0.7, 'Measuring the error');
    reduced.sampledError = maximum(relativeErrors(full, reduced.model, frequencies));
    reduced.sampledFrequencies = frequencies;
  }
  return { reduced, warnings: structureWarnings(model, squares, count) };
}
