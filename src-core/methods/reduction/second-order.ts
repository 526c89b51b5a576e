/**
 * A symmetric structure on its lowest modes and one residual vector for each input, which makes the static response
 * exact. Dickens, Nakagawa and Wittbrodt, "A critique of mode acceleration and modal truncation augmentation methods
 * for modal response analysis", 1997. The model stays sparse: the cost is that of the modes, and one more factorisation.
 */
import type { DetailedResult } from '../../analyses/analysis';
import type { Context } from '../../base/context';
import { refuse, refuseModel, refuseOption } from '../../base/errors';
import { counted } from '../../base/format';
import { keptWith } from '../../base/lazy';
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

export interface StructureFields {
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

export const reduceBy = (A: RealMatrix, V: Matrix): Matrix => transposeTimes(V, apply(A, V));

/** The matrices aK + bM. Their ordering depends on the model alone, so the run and its checks share it. */
export const familyOf = keptWith(({ K, M }: SecondOrderModel) => new MatrixFamily([K, M]));

const knownResponses = keptWith<SecondOrderModel, [], Map<string, ComplexTensor>>(() => new Map());

/** The full model's response, at the cost of a sparse LU a frequency. It owes nothing to the reduced model. */
export function fullResponse(model: SecondOrderModel, frequencies: readonly number[]): ComplexTensor {
  const known = knownResponses(model);
  const key = frequencies.join();
  if (!known.has(key)) known.set(key, directEvaluator(model)(pointsAt(frequencies)));
  return known.get(key)!;
}

/** At each frequency. */
export function relativeErrors(full: ComplexTensor, small: ComplexTensor): number[] {
  return indices(full.shape[0]).map((k) => {
    const gap = complexMatrix.frobeniusNorm(complexMatrix.subtract(responseAt(full, k), responseAt(small, k)));
    return gap === 0 ? 0 : gap / complexMatrix.frobeniusNorm(responseAt(full, k));
  });
}

/** The static shapes under the part of the loads that the modes do not take, orthogonal in K and M, at unit mass. */
function residualVectors(model: SecondOrderModel, modes: Matrix, top: number, B: Matrix): Matrix {
  const { M, K } = model;
  const inertia = apply(M, modes);
  const loads = dense.subtract(B, multiply(inertia, transposeTimes(modes, B)));
  const factors = familyOf(model).ldl([1, SHIFT * (top || oneNormOf(K) / oneNormOf(M))]);
  let X = dense.zeros(B.rows, B.cols);
  for (let step = 0; step < 3; step++) {
    X = dense.add(X, factors.solve(dense.subtract(loads, apply(K, X))));
    X = dense.subtract(X, multiply(modes, transposeTimes(inertia, X)));
  }
  factors.release();
  const energy = dense.symmetricPart(reduceBy(K, X));
  const taken = indices(B.cols).filter(
    (j) => maxAbs(dense.column(loads, j)) > 1e-9 * maxAbs(dense.column(B, j)) && dense.entry(energy, j, j) > 0,
  );
  const unit = taken.map((j) => 1 / Math.sqrt(dense.entry(energy, j, j)));
  const { values, vectors } = symmetricEigen(scaleSymmetrically(dense.select(energy, taken, taken), unit));
  const first = values.filter((value) => value <= DEPENDENT).length;
  const stiff = multiply(
    dense.select(X, null, taken),
    dense.scaleSides(
      unit,
      dense.columnRange(vectors, first),
      values.slice(first).map((value) => 1 / Math.sqrt(value)),
    ),
  );
  const masses = symmetricEigen(reduceBy(M, stiff));
  // A vector without mass keeps unit stiffness instead.
  const shapes = dense.scaleSides(
    null,
    multiply(stiff, masses.vectors),
    masses.values.map((mass) => (mass * (top || 1) > 1e-14 ? 1 / Math.sqrt(mass) : 1)),
  );
  return dense.select(shapes, null, indices(shapes.cols).reverse());
}

/** The static limit if there is one, and points halfway between distinct kept frequencies. */
function sampleFrequencies(frequencies: Float64Array): number[] {
  const between = Array.from(frequencies).flatMap((w, k) =>
    w > 1.02 * (frequencies[k - 1] ?? 0) ? [(w + (frequencies[k - 1] ?? 0)) / 2] : [],
  );
  const stride = Math.ceil(between.length / (MAX_SAMPLES - 1));
  return [...(frequencies[0] > 0 ? [0] : []), ...between.filter((_, k) => (between.length - 1 - k) % stride === 0)];
}

export function reduceStructure(
  model: SecondOrderModel,
  count: number,
  { progress, random }: Context,
): DetailedResult<StructureFields, ComplexTensor | undefined> {
  const { M, K, C, B, Cp, Cv } = model;
  for (const name of ['M', 'K'] as const)
    if (!isSymmetric(model[name], 1e-10))
      refuseModel(name, `${name} must be symmetric for the structure to be reduced to its modes.`);
  if (count > M.rows)
    refuseOption('modes', `The number of modes, ${count}, exceeds the model's ${counted(M.rows, 'coordinate')}.`);
  requireDenseEntries('The basis', M.rows, count + (B?.cols ?? 0));
  progress(0, 'Finding the modes');
  const found = lowestModesOfPencil({ family: familyOf(model), stiffness: [1, 0], mass: [0, 1] }, count, { random });
  const { vectors } = found;
  const squares = squaredFrequencies(found);
  if (squares.length === 0) refuse('singular', 'The structure has no mass, and so no modes.', 'model.M');
  progress(0.6, 'Static correction');
  const residual = B ? residualVectors(model, vectors, maxAbs(squares), toDense(B)) : dense.zeros(M.rows, 0);
  const basis = dense.sideBySide(vectors, residual);
  const [masses, stiffnesses] = [M, K].map((A) => dense.diagonal(reduceBy(A, residual)));
  const reduced: SecondOrderModel = {
    kind: 'second-order',
    M: dense.diagonalMatrix([...squares.map(() => 1), ...masses]),
    K: dense.diagonalMatrix([...squares, ...stiffnesses]),
    C: C && reduceBy(C, basis),
    B: B && transposeTimes(basis, toDense(B)),
    Cp: Cp && apply(Cp, basis),
    Cv: Cv && apply(Cv, basis),
    ...signalLabelsOf(model),
    coordinateNames: indices(basis.cols).map((k) =>
      k < squares.length ? `Mode ${k + 1}` : `Residual ${k + 1 - squares.length}`,
    ),
  };
  const signedRoot = (square: number): number => Math.sign(square) * Math.sqrt(Math.abs(square));
  const fields: StructureFields = {
    method: 'modal',
    model: reduced,
    order: 2 * basis.cols,
    modes: squares.length,
    naturalFrequencies: Float64Array.from([...squares, ...stiffnesses.map((k, j) => k / masses[j])], signedRoot),
    basis,
  };
  const warnings =
    squares.length < count
      ? [`The structure has only ${counted(squares.length, 'mode')}, fewer than the ${count} asked for.`]
      : [];
  if (squares[0] < 0)
    warnings.push(
      'The stiffness matrix is indefinite, so the structure is statically unstable; such modes are listed with a negative frequency.',
    );
  let response: ComplexTensor | undefined;
  const frequencies = sampleFrequencies(fields.naturalFrequencies.subarray(0, squares.length));
  if (!B || !(Cp ?? Cv))
    warnings.push(
      'The model has no inputs or no outputs, so the error of its response was not measured. The static correction needs the inputs.',
    );
  else if (frequencies.length > 0) {
    progress(0.7, 'Measuring the error');
    response = fullResponse(model, frequencies);
    fields.sampledError = maximum(relativeErrors(response, directEvaluator(reduced)(pointsAt(frequencies))));
    fields.sampledFrequencies = frequencies;
  }
  return {
    fields,
    warnings,
    derivedModels: [{ name: `Reduced to ${counted(squares.length, 'mode')}`, model: reduced }],
    details: response,
  };
}
