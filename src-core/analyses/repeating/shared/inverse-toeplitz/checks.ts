/** The evidence for a generator, from its whole matrix. */
import { symmetricEigenvalues } from '../../../../linalg/eigen';
import { EPSILON } from '../../../../linalg/types';
import { norm } from '../../../../linalg/vector';
import type { ToeplitzProblem } from '../../../../methods/inverse/toeplitz/problem';
import { allClasses, classDistance, type ByParity } from '../../../../methods/inverse/toeplitz/structure';
import { parityDefect, wholeJacobian, wholeMatrix } from '../../../../methods/inverse/toeplitz/whole-matrix';
import { checkAtMost, type Check } from '../../../analysis';
import { checkCondition, MAX_UNKNOWNS_FOR_CONDITION } from '../../../shared/conditioning';
import { checkStated, mismatch } from '../../../shared/stated-figures';

/** Each limit leaves this factor of room. */
const SLACK = 10;
/**
 * Eigenvalues nearer than this share of their spread have no distinct vectors, and so no one
 * condition number.
 */
const MIN_GAP = 1e-5;
/** Nor are they distinct if they are nearer than so many times their rounding. */
const MIN_GAP_IN_ROUNDINGS = 1e5;

interface StatedAnswer {
  /** The first columns of the blocks, in turn. */
  generator: Float64Array;
  classes: ByParity;
  residual: number;
  condition: number;
}

/** @param wanted The normalised targets by class, if the classes are part of the request. */
export function checkGenerator(
  stated: StatedAnswer,
  problem: ToeplitzProblem,
  wanted: ByParity | null,
  tolerance: number,
): Check[] {
  const { structure, targets, mean, spread } = problem;
  const { order, sizes } = structure;
  const counts = stated.classes.map(({ length }) => length);
  if (stated.generator.length !== order || mismatch(counts, sizes) > 0) {
    return [checkStated({ 'the counts of eigenvalues': Infinity }, 0, 'the order')];
  }

  // From here on, all is normalised.
  const unit = spread || 1;
  const classes = stated.classes.map((values) => problem.normalizeValues(values));
  const T = wholeMatrix(structure, problem.normalizeGenerator(stated.generator));
  const values = symmetricEigenvalues(T);
  const rounding = (SLACK * EPSILON * Math.sqrt(order) * (spread + Math.abs(mean))) / unit;
  const errorOfValues = norm(values.map((value, i) => value - targets[i]));
  const error = Math.max(errorOfValues, wanted ? classDistance(classes, wanted) : 0);
  const mismatches = {
    'the eigenvalues': mismatch(allClasses(classes).sort(), values, 1),
    'their parities': parityDefect(structure, T, classes) / Math.sqrt(order),
    residual: Math.max(0, error - stated.residual / unit),
  };
  const checks = [
    checkAtMost(
      'Eigenvalue error',
      error * unit,
      SLACK * tolerance * spread + rounding * unit,
      "The distance of the whole matrix's eigenvalues from the targets.",
    ),
    checkStated(mismatches, SLACK * rounding, 'the whole matrix'),
  ];

  const minGap = Math.max(MIN_GAP, MIN_GAP_IN_ROUNDINGS * rounding);
  const areDistinct = values.every((value, i) => i === 0 || value - values[i - 1] > minGap);
  if (order > MAX_UNKNOWNS_FOR_CONDITION || !areDistinct) return checks;
  return [...checks, checkCondition(stated.condition, wholeJacobian(structure, T))];
}
