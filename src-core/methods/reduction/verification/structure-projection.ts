/** Tests a structure on its lowest modes against the full one. Each measure is 0 for a right answer. */
import * as dense from '../../../linalg/matrix';
import { apply, diagonalOf, mapEntries } from '../../../linalg/operations';
import { transposeTimes } from '../../../linalg/product';
import type { MatrixFamily } from '../../../linalg/sparse/factor';
import { toDense } from '../../../linalg/sparse/matrix';
import { EPSILON, type Matrix, type RealMatrix } from '../../../linalg/types';
import { dot, maxAbs, maximum, vectorOf } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';
import { RIGID_ROUNDINGS } from '../../dynamics/modes/rigid-body';
import { projectOn, type ReducedStructure } from '../second-order';

/** The share to which the modes' ω², and the matrices that follow from them, must agree. */
export const MODAL_AGREEMENT = 1e-6;
/** A level this far above the last mode stands for all of them. */
const BEYOND_ALL = 1e6;

/** For each vector x, how far rounding in K can move x'Kx. */
export function energyRoundings(K: RealMatrix, basis: Matrix): Float64Array {
  const sizes = mapEntries(basis, Math.abs);
  const forces = apply(mapEntries(K, Math.abs), sizes);
  return vectorOf(basis.cols, (j) => RIGID_ROUNDINGS * EPSILON * dot(dense.column(sizes, j), dense.column(forces, j)));
}

/** By Sylvester's law of inertia for K - ω²M, at an ω² just under the last kept mode and its copies. */
export function modesMissed(
  family: MatrixFamily,
  squares: Float64Array,
  roundings: Float64Array,
  wanted: number,
): number {
  const countBelow = (level: number): number => {
    const factors = family.ldl([1, -level]);
    const { negative } = factors.inertia;
    factors.release();
    return negative;
  };
  const top = maxAbs(squares);
  if (squares.length < wanted && top > 0) return Math.abs(countBelow(BEYOND_ALL * top) - squares.length);
  const margin = (k: number): number => MODAL_AGREEMENT * top + 2 * roundings[k];
  let listed = squares.length;
  let level = squares[listed - 1];
  while (listed > 0 && squares[listed - 1] + margin(listed - 1) >= level) {
    listed--;
    level = Math.min(level, squares[listed] - margin(listed));
  }
  return Math.abs(countBelow(level) - listed);
}

/** The largest entry of the difference, relative to the largest of `wanted`. */
function gap(got: RealMatrix | undefined, wanted: Matrix | undefined): number {
  if (!got || !wanted) return got === wanted ? 0 : Infinity;
  const difference = maxAbs(dense.subtract(toDense(got), wanted).data);
  return difference === 0 ? 0 : difference / maxAbs(wanted.data);
}

/**
 * How far the basis is from making K the reduced model's diagonal, each entry at the scale of its
 * two modes.
 */
function stiffnessGap(K: RealMatrix, { basis, model, modes }: ReducedStructure, roundings: Float64Array): number {
  const stated = toDense(model.K);
  const energies = dense.diagonal(stated).map(Math.abs);
  const top = maxAbs(energies.subarray(0, modes));
  const coupling = (k: number): number => Math.sqrt(Math.max(energies[k], top) + roundings[k] / MODAL_AGREEMENT);
  const own = (k: number): number => energies[k] + roundings[k] / MODAL_AGREEMENT;
  const scaleOf = (i: number, j: number): number => (i === j ? own(i) : coupling(i) * coupling(j));
  const differences = dense.subtract(projectOn(K, basis), stated);
  return maxAbs(mapEntries(differences, (value, i, j) => (value === 0 ? 0 : value / scaleOf(i, j))).data);
}

/**
 * The reduced matrices against the full ones on the basis, and the listed frequencies against the
 * reduced matrices.
 */
export function projectionGap(full: SecondOrderModel, fields: ReducedStructure, roundings: Float64Array): number {
  const { basis, model, naturalFrequencies } = fields;
  const masses = diagonalOf(model.M);
  const frequencyGaps = diagonalOf(model.K).map((stiffness, k) => {
    const square = naturalFrequencies[k] * Math.abs(naturalFrequencies[k]);
    const wanted = stiffness / masses[k];
    return square === wanted ? 0 : Math.abs(square / wanted - 1);
  });
  return Math.max(
    stiffnessGap(full.K, fields, roundings),
    maximum(frequencyGaps),
    gap(model.C, full.C && projectOn(full.C, basis)),
    gap(model.B, full.B && transposeTimes(basis, toDense(full.B))),
    gap(model.Cp, full.Cp && apply(full.Cp, basis)),
    gap(model.Cv, full.Cv && apply(full.Cv, basis)),
  );
}
