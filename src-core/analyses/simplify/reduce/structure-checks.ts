/** The evidence for a structure on its lowest modes, from the full model and the published fields. */
import * as dense from '../../../linalg/matrix';
import { apply, diagonalOf, mapEntries } from '../../../linalg/operations';
import { transposeTimes } from '../../../linalg/product';
import { toDense } from '../../../linalg/sparse/matrix';
import { EPSILON, type Matrix, type RealMatrix } from '../../../linalg/types';
import { dot, indices, maxAbs, maximum, vectorOf } from '../../../linalg/vector';
import { pointsAt } from '../../../methods/dynamics/frequency/evaluator';
import { directEvaluator } from '../../../methods/dynamics/frequency/resolvent';
import { RIGID_ROUNDINGS } from '../../../methods/dynamics/modes/rigid-body';
import {
  familyOf,
  fullResponse,
  reduceBy,
  relativeErrors,
  type StructureFields,
} from '../../../methods/reduction/second-order';
import type { SecondOrderModel } from '../../../models/second-order';
import { checkAtMost, type Check } from '../../analysis';

const AGREEMENT = 1e-6;

/** For each vector x, how far rounding in K can move x'Kx. */
function energyRoundings(K: RealMatrix, basis: Matrix): Float64Array {
  const sizes = mapEntries(basis, Math.abs);
  const forces = apply(mapEntries(K, Math.abs), sizes);
  return vectorOf(basis.cols, (j) => RIGID_ROUNDINGS * EPSILON * dot(dense.column(sizes, j), dense.column(forces, j)));
}

/** A level this far above the last mode stands for all of them. */
const BEYOND_ALL = 1e6;

/** By Sylvester's law of inertia, at a level just under the last kept mode and its copies. */
function modesMissed(model: SecondOrderModel, squares: Float64Array, roundings: Float64Array, wanted: number): number {
  const countBelow = (level: number): number => {
    const factors = familyOf(model).ldl([1, -level]);
    const { negative } = factors.inertia;
    factors.release();
    return negative;
  };
  const top = maxAbs(squares);
  if (squares.length < wanted && top > 0) return Math.abs(countBelow(BEYOND_ALL * top) - squares.length);
  const margin = (k: number): number => AGREEMENT * top + 2 * roundings[k];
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

/** How far the basis is from making K the reduced model's diagonal, each entry at the scale of its two modes. */
function stiffnessGap(K: RealMatrix, { basis, model, modes }: StructureFields, roundings: Float64Array): number {
  const stated = toDense(model.K);
  const energies = dense.diagonal(stated).map(Math.abs);
  const top = maxAbs(energies.subarray(0, modes));
  const coupling = (k: number): number => Math.sqrt(Math.max(energies[k], top) + roundings[k] / AGREEMENT);
  const own = (k: number): number => energies[k] + roundings[k] / AGREEMENT;
  const { data } = mapEntries(dense.subtract(reduceBy(K, basis), stated), (value, i, j) =>
    value === 0 ? 0 : value / (i === j ? own(i) : coupling(i) * coupling(j)),
  );
  return maxAbs(data);
}

/** The reduced matrices against the full ones on the basis, and the listed frequencies against the reduced matrices. */
function projectionGap(full: SecondOrderModel, fields: StructureFields, roundings: Float64Array): number {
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
    gap(model.C, full.C && reduceBy(full.C, basis)),
    gap(model.B, full.B && transposeTimes(basis, toDense(full.B))),
    gap(model.Cp, full.Cp && apply(full.Cp, basis)),
    gap(model.Cv, full.Cv && apply(full.Cv, basis)),
  );
}

function responseChecks(
  full: SecondOrderModel,
  { model, sampledError = NaN }: StructureFields,
  frequencies: number[],
): Check[] {
  const errors = relativeErrors(fullResponse(full, frequencies), directEvaluator(model)(pointsAt(frequencies)));
  const largest = maximum(errors);
  const checks = [
    checkAtMost(
      'Stated error',
      frequencies.every((w) => w >= 0) ? Math.abs(sampledError - largest) / (largest || 1) : Infinity,
      AGREEMENT,
      'The sampled error differs by this share from that of the published model at the published frequencies.',
    ),
  ];
  if (frequencies[0] !== 0) return checks;
  return [
    ...checks,
    checkAtMost(
      'Static response',
      errors[0],
      AGREEMENT,
      "The relative difference from the full model's static response.",
    ),
  ];
}

export function checkStructure(fields: StructureFields, full: SecondOrderModel, wanted: number): Check[] {
  const { model, basis, modes, order, naturalFrequencies, sampledFrequencies } = fields;
  const sizes = [model.M.rows, naturalFrequencies.length, order / 2];
  const fits = sizes.every((size) => size === basis.cols) && indices(Math.min(wanted, basis.cols)).includes(modes - 1);
  const roundings = energyRoundings(full.K, basis);
  const census = checkAtMost(
    'Modes missed',
    fits ? modesMissed(full, diagonalOf(model.K).subarray(0, modes), roundings, wanted) : Infinity,
    0,
    'A count of negative pivots gives the number of modes below the last one kept; it must equal the number listed.',
  );
  if (!fits) return [census];
  return [
    census,
    checkAtMost(
      'Mass orthogonality',
      maxAbs(dense.subtract(reduceBy(full.M, basis), toDense(model.M)).data),
      AGREEMENT,
      'How far the projected mass matrix is from the diagonal one in the reduced model.',
    ),
    checkAtMost(
      'Projection',
      projectionGap(full, fields, roundings),
      100 * AGREEMENT,
      "The reduced model's other matrices, and its frequencies, differ by this share from the full model's on the basis.",
    ),
    ...(sampledFrequencies ? responseChecks(full, fields, sampledFrequencies) : []),
  ];
}
