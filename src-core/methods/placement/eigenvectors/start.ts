/** Where the eigenvector methods start. */
import type { Random } from '../../../base/random';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorLU } from '../../../linalg/lu';
import { column } from '../../../linalg/matrix';
import type { ComplexMatrix } from '../../../linalg/types';
import { dot, norm, vectorOf } from '../../../linalg/vector';
import { stepFrom } from '../../../numerics/optimize/line-search';
import type { PlacementStage } from '../stages';
import { sweepPowerSor } from './power-sor';
import { coefficients, columnsAt, randomPoint, withUnitVectors, type EigenvectorSpace } from './space';

/** Below this reciprocal condition, or this share of a projected vector, half of the digits are lost. */
const SINGULAR = 1e-8;
/** The sweeps with which Sun repairs a start in his section 5. */
const REPAIR_SWEEPS = 2;
/** The length of the random step that breaks any symmetry between dependent vectors. */
const NUDGE = 0.1;

/**
 * The projections of the measured `vectors`, one for each pole, on their subspaces. A vector is
 * random where none is given or nothing is left of it.
 */
export function startingPoint(space: EigenvectorSpace, random: Random, vectors?: ComplexMatrix): Float64Array {
  const w = randomPoint(space, random);
  if (!vectors) return w;
  for (const subspace of space.subspaces) {
    const { members, measured } = subspace;
    const { re, im } = complexMatrix.column(vectors, members[0]);
    const x = Float64Array.of(...re, ...im);
    const projection = vectorOf(measured.cols, (k) => dot(column(measured, k), x));
    if (norm(projection) > SINGULAR * norm(x)) coefficients(w, subspace).set(projection);
  }
  return withUnitVectors(space, w);
}

/** Parts dependent vectors by a few sweeps of Method II, and then adds that to `stages`. */
export function repairStart(
  space: EigenvectorSpace,
  w: Float64Array,
  random: Random,
  stages: PlacementStage[],
): Float64Array {
  const independence = (point: Float64Array): number =>
    factorLU(columnsAt(space, 'measured', point)).reciprocalCondition();
  const before = independence(w);
  if (before > SINGULAR) return w;
  const nudged = stepFrom(w, NUDGE, randomPoint(space, random));
  const swept = sweepPowerSor(space, nudged, { maxIterations: REPAIR_SWEEPS }).w;
  stages.push({ name: 'start-repair' });
  return independence(swept) > before ? swept : w;
}
