/** Where the eigenvector methods start. */
import type { Stage } from '../../../analyses/control/place-poles/stages';
import type { Random } from '../../../base/random';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorLU } from '../../../linalg/lu';
import { column } from '../../../linalg/matrix';
import type { ComplexMatrix } from '../../../linalg/types';
import { dot, norm, vectorOf } from '../../../linalg/vector';
import { stepFrom } from '../../../numerics/optimize/line-search';
import { assemble, coefficients, normalized, randomPoint, type EigenvectorSpace } from '../eigenvector-space';
import { sweepPowerSor } from './power-sor';

/** Below this reciprocal condition, half of the gradient's digits are lost. */
const SINGULAR = 1e-8;
/** The sweeps with which Sun repairs a start in his section 5. */
const REPAIR_SWEEPS = 2;

/** The projections of the measured `vectors`, one for each pole. Random where none is given or nothing is left of it. */
export function startingPoint(space: EigenvectorSpace, random: Random, vectors?: ComplexMatrix): Float64Array {
  const w = randomPoint(space, random);
  if (!vectors) return w;
  for (const subspace of space.subspaces) {
    const { re, im } = complexMatrix.column(vectors, subspace.members[0]);
    const x = Float64Array.of(...re, ...im);
    const projection = vectorOf(subspace.measured.cols, (k) => dot(column(subspace.measured, k), x));
    if (norm(projection) > SINGULAR * norm(x)) coefficients(w, subspace).set(projection);
  }
  return normalized(space, w);
}

/** Parts dependent vectors by Method II, after a nudge that breaks any symmetry between them. */
export function repairStart(space: EigenvectorSpace, w: Float64Array, random: Random, stages: Stage[]): Float64Array {
  const health = (point: Float64Array): number => factorLU(assemble(space, 'measured', point)).reciprocalCondition();
  if (health(w) > SINGULAR) return w;
  const swept = sweepPowerSor(space, stepFrom(w, 0.1, randomPoint(space, random)), { maxIterations: REPAIR_SWEEPS }).w;
  stages.push({ name: 'start-repair' });
  return health(swept) > health(w) ? swept : w;
}
