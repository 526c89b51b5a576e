/**
 * The lowest modes of a model that stays sparse: by block Lanczos if it is undamped and symmetric,
 * and otherwise by Arnoldi's method about s = 0 (z = 1). Either may return more modes than were
 * asked for.
 */
import type { Context } from '../../../base/context';
import { Refusal } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Eigensystem } from '../../../linalg/eigen';
import { column, sideBySide } from '../../../linalg/matrix';
import { apply, combination, mapEntries, oneNormOf } from '../../../linalg/operations';
import { lowestModes, type LowestModes, type SearchOptions } from '../../../linalg/sparse/lowest-modes';
import * as sparse from '../../../linalg/sparse/matrix';
import { SparsePolynomial } from '../../../linalg/sparse/nearest-eigenvalues';
import { rangeBasis } from '../../../linalg/svd';
import { EPSILON, type Complex, type RealMatrix } from '../../../linalg/types';
import { dot, indices, maximum, vectorOf } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';
import type { StateSpaceModel } from '../../../models/state-space';
import type { DynamicModel } from '../dynamic-model';
import { applyToComplex } from '../frequency/resolvent';
import { dcPoint, naturalFrequency, snapIntegrators } from '../roots/poles';
import { stateMatrixOf } from './first-order';
import { isUndampedSymmetric, type ModeSet } from './mode-set';
import { fromEnergies } from './normal-modes';
import { RIGID_ROUNDINGS, squaredFrequencies } from './rigid-body';

/** Null if the pencil is not definite, which leaves the model to the general method. */
function normalModes({ K, M }: SecondOrderModel, count: number, options: SearchOptions): ModeSet | null {
  for (let wanted = count; ; wanted *= 2) {
    let found: LowestModes;
    try {
      found = lowestModes(K, M, wanted, options);
    } catch (error) {
      if (error instanceof Refusal && error.code === 'singular') return null;
      throw error;
    }
    const energies = Array.from(squaredFrequencies(found));
    // Negative stiffnesses are found first, but the frequency of their modes may be high.
    const known = energies.filter((energy) => Math.abs(energy) <= energies.at(-1)!).length;
    if (known < count && energies.length === wanted) continue;
    const census = { squaredFrequency: found.census.cut, count: found.census.counted };
    return { ...fromEnergies(energies, found.vectors), census };
  }
}

/** |x^H A x| for each column x. */
function quadraticForms(A: RealMatrix, X: Eigensystem['vectors']): Float64Array {
  const Y = applyToComplex(A, X);
  return vectorOf(X.cols, (j) => {
    const x = complexMatrix.column(X, j);
    const y = complexMatrix.column(Y, j);
    return Math.hypot(dot(x.re, y.re) + dot(x.im, y.im), dot(x.re, y.im) - dot(x.im, y.re));
  });
}

/**
 * Rounding splits a rigid-body pole from 0 only so far that its inertia and damping forces match
 * the rounding in K.
 */
function dampedModes(
  { K, M, C = sparse.empty(K.rows) }: SecondOrderModel,
  count: number,
  options: SearchOptions,
): ModeSet {
  const { values, vectors } = new SparsePolynomial([K, C, M]).nearest(complex.of(0), 2 * count, options);
  const sizes = complexMatrix.moduli(vectors);
  const bounds = apply(mapEntries(K, Math.abs), sizes);
  const masses = quadraticForms(M, vectors);
  const dampings = quadraticForms(C, vectors);
  const top = maximum(values.map(complex.abs));
  const stiffest = oneNormOf(K);
  const isRigid = values.map(complex.abs).map((s, j) => {
    const bound = dot(column(sizes, j), column(bounds, j));
    const touchesNoSpring = bound <= EPSILON * stiffest && s <= 1e-7 * top;
    return touchesNoSpring || s * (s * masses[j] + dampings[j]) <= RIGID_ROUNDINGS * EPSILON * bound;
  });
  const rigid = indices(values.length).filter((j) => isRigid[j]);
  const elastic = indices(values.length).filter((j) => !isRigid[j]);
  const motions = complexMatrix.select(vectors, null, rigid);
  // A free motion comes twice, with vectors that agree to about √eps.
  const basis = rangeBasis(sideBySide(complexMatrix.realPart(motions), complexMatrix.imaginaryPart(motions)), 1e-5);
  return {
    poles: [...indices(basis.cols).map(() => complex.of(0)), ...elastic.map((j) => values[j])],
    shapes: complexMatrix.fromBlocks([[basis, complexMatrix.select(vectors, null, elastic)]]),
  };
}

/**
 * Sets a real pole on `origin` if, in every row, rounding in Ax covers the difference. The few
 * poles found say nothing of the model's size, and its norm would swallow the slow poles of a stiff
 * one.
 */
function snapByRows(A: RealMatrix, E: RealMatrix, { values, vectors }: Eigensystem, origin: Complex): Complex[] {
  const sizes = complexMatrix.moduli(vectors);
  const bounds = apply(mapEntries(A, Math.abs), sizes);
  const images = apply(mapEntries(E, Math.abs), sizes);
  return values.map((pole, j) => {
    const gap = complex.distance(pole, origin);
    const bound = column(bounds, j);
    const isCovered = (image: number, i: number): boolean => gap * image <= RIGID_ROUNDINGS * EPSILON * bound[i];
    return pole.im === 0 && column(images, j).every(isCovered) ? origin : pole;
  });
}

function firstOrderModes(
  { A, E = sparse.identity(A.rows), dt }: Pick<StateSpaceModel, 'A' | 'E' | 'dt'>,
  count: number,
  options: SearchOptions,
): ModeSet {
  const pencil = new SparsePolynomial([combination([-1, A]), E]);
  const target = dcPoint(dt);
  for (let wanted = 2 * count; ; wanted *= 2) {
    const { values, vectors } = pencil.nearest(target, wanted, options);
    const upper = values.filter(({ im }) => im >= 0);
    const frequencies = Float64Array.from(upper, (pole) => naturalFrequency(pole, dt)).sort();
    // A sampled pole of frequency ω lies within e^(ω dt) - 1 of z = 1.
    const isComplete =
      !dt ||
      values.length < wanted ||
      Math.expm1(frequencies[count - 1] * dt) <= complex.distance(values.at(-1)!, target);
    if (isComplete)
      return { poles: snapIntegrators(snapByRows(A, E, { values, vectors }, target), dt), shapes: vectors };
  }
}

/**
 * At least the `count` lowest modes, if the model has so many. The sparse solvers refuse if they do
 * not converge.
 */
export function shiftInvertModes(model: DynamicModel, count: number, { random, progress }: Context): ModeSet {
  let steps = 0;
  function onStep(): void {
    steps++;
    // The number of steps is not known beforehand, so the bar only approaches its end.
    progress(steps / (steps + 2 * count + 20), `${steps} sparse solves`);
  }
  const options = { random, onStep };
  if (model.kind === 'state-space') return firstOrderModes(model, count, options);
  if (model.kind === 'transfer-function') {
    const { poles } = firstOrderModes({ A: stateMatrixOf(model), dt: model.dt }, count, options);
    return { poles };
  }
  const normal = isUndampedSymmetric(model) ? normalModes(model, count, options) : null;
  return normal ?? dampedModes(model, count, options);
}
