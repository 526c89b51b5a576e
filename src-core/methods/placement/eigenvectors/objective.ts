/** A measure of the eigenvectors as an optimiser sees it: a function of the point w, with its gradient. */
import { factorLU } from '../../../linalg/lu';
import { identity } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { addScaledInPlace, dot, norm, scaleInPlace } from '../../../linalg/vector';
import type { Objective } from '../../../numerics/optimize/line-search';
import type { EigenvectorMeasure } from './measures';
import {
  coefficients,
  columnsAt,
  withUnitVectors,
  type AllowedSubspace,
  type BasisName,
  type EigenvectorSpace,
} from './space';

/** Adds to `gradient` what the derivative `slope`, with respect to X or F, means for w. */
function addChainRule({ subspaces }: EigenvectorSpace, basis: BasisName, slope: Matrix, gradient: Float64Array): void {
  const g = slope.data;
  let at = 0;
  for (const subspace of subspaces) {
    const { rows, cols, data } = subspace[basis];
    const weight = Math.sqrt(subspace.members.length);
    for (let k = 0; k < cols; k++) {
      let total = 0;
      for (let i = 0; i < rows; i++) total += g[at + i] * data[i + k * rows];
      gradient[subspace.offset + k] += weight * total;
    }
    at += rows;
  }
}

/** The measure as a function of w, whose lengths it ignores. It is infinite where X is singular. */
export function objectiveOf(space: EigenvectorSpace, measure: EigenvectorMeasure): Objective {
  const I = identity(space.order);
  return (w) => {
    const unit = withUnitVectors(space, w);
    const gradient = new Float64Array(w.length);
    const X = columnsAt(space, 'measured', unit);
    const factors = factorLU(X);
    if (factors.singular) return { value: Infinity, gradient };

    const feedback = (): Matrix => columnsAt(space, 'feedback', unit);
    const { value, slopeInX, slopeInF } = measure(X, factors.solve(I), feedback);
    addChainRule(space, 'measured', slopeInX, gradient);
    if (slopeInF) addChainRule(space, 'feedback', slopeInF, gradient);
    // The chain rule for the normalisation of each vector.
    for (const subspace of space.subspaces) {
      const g = coefficients(gradient, subspace);
      const direction = coefficients(unit, subspace);
      addScaledInPlace(g, -dot(g, direction), direction);
      scaleInPlace(g, 1 / norm(coefficients(w, subspace)));
    }
    const isFinite = Number.isFinite(value + norm(gradient));
    return { value: isFinite ? value : Infinity, gradient };
  };
}

/** Nothing holds the lengths in w, so they drift upwards and hide the steps' true size. */
const MAX_LENGTH = 3;

/** For an optimiser's `restartFrom`: goes back to unit vectors once one has grown too long. */
export function resetLongVectors(space: EigenvectorSpace): (w: Float64Array) => Float64Array | undefined {
  return (w) => {
    const isTooLong = (subspace: AllowedSubspace): boolean => norm(coefficients(w, subspace)) > MAX_LENGTH;
    return space.subspaces.some(isTooLong) ? withUnitVectors(space, w) : undefined;
  };
}
