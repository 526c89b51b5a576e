/**
 * The evidence for a fit: that the eigenvalues are the matched ones of the stated parameters, and
 * how near they come.
 */
import { oneNormOf } from '../../../linalg/operations';
import { maximum, norm } from '../../../linalg/vector';
import { countPassedOver, eigenpairResidual, eigenpairsOf } from '../../../methods/inverse/affine/evidence';
import { matrixAt } from '../../../methods/inverse/affine/family';
import type { EigenvalueFitSettings } from '../../../methods/inverse/affine/fit';
import { EigenvalueFitProblem } from '../../../methods/inverse/affine/problem';
import type { AffineFamilyModel } from '../../../models/affine-family';
import { rankMismatch } from '../../../numerics/conditioning';
import { checkAtMost, type Check } from '../../analysis';
import { checkOrthonormal } from '../../shared/orthonormality';
import { checkStated, mismatch } from '../../shared/stated-figures';
import type { FitFields } from './results';

/** A misfit above this share of the targets' norm deserves a second look. */
const MAX_MISFIT = 0.01;
/** Of the matrix's norm: what the iterative solvers reach, with room to spare. */
const PRECISION = 1e-7;
/** Well above the rounding of a few sums. */
const MAX_MISMATCH = 1e-9;

export function checkFit(fields: FitFields, model: AffineFamilyModel, settings: EigenvalueFitSettings): Check[] {
  const { parameters, eigenvalues, vectors } = fields;
  const problem = new EigenvalueFitProblem(model, settings, settings.method);
  const { family, targets } = problem;
  if (eigenvalues.length !== targets.length || vectors.cols !== family.copies * targets.length) {
    return [checkStated({ eigenvalues: Infinity }, 0, 'the targets')];
  }

  const A = matrixAt(family, parameters);
  const matrixSize = oneNormOf(A) || 1;
  const targetSize = norm(targets) || norm(problem.evaluate(settings.start).eigenvalues) || 1;
  const pairs = eigenpairsOf(eigenvalues, vectors, family.copies);
  const misfit = norm(eigenvalues.map((value, i) => value - targets[i]));
  const objective = (misfit ** 2 + norm(problem.penaltyResidual(parameters)) ** 2) / 2;
  const mismatches = {
    objective: mismatch([fields.objective], [objective]),
    rank: rankMismatch(fields.rank, problem.scaledJacobian(pairs)),
  };
  const checks = [
    checkAtMost(
      'Eigenpair residual',
      maximum(pairs.map((pair) => eigenpairResidual(family, parameters, pair))) / matrixSize,
      PRECISION,
      'The largest |Aq - λq| of the fitted matrix, over its norm.',
    ),
    checkAtMost(
      'Misfit',
      misfit / targetSize,
      MAX_MISFIT,
      'The distance of the fitted eigenvalues from the targets, over their norm.',
      'This may be a local minimum: try another start.',
    ),
    checkOrthonormal(null, vectors),
    checkStated(mismatches, MAX_MISMATCH, 'the parameters and the eigenpairs'),
  ];

  const passedOver = countPassedOver(problem, A, eigenvalues, PRECISION * matrixSize);
  if (passedOver === undefined) return checks;
  const meaning =
    'A count of all eigenvalues tests that the matched ones are the nearest, the smallest or the largest, as asked.';
  return [...checks, checkAtMost('Eigenvalues passed over', passedOver, 0, meaning)];
}
