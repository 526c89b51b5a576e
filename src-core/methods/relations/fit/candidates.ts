/**
 * Least-squares models of a column over a growing order ideal (the extended ABM: Limbeck, Algorithm
 * 24), or over the whole of it (Section 4.4). One QR of the terms and the target serves them all.
 * The constant model is tried too.
 */
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import type { Dense } from '../../../linalg/complex-matrix';
import { denseRows, joinDense } from '../../../linalg/dense';
import { indices } from '../../../linalg/vector';
import { monomial, unitExponents, type Exponents, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { compressValues } from '../search/columns';
import { combineTerms } from '../search/relations';
import { residualNorms } from '../table/tabulate';

export interface CandidateFit {
  /** The number of terms, which are the first of the order ideal. */
  size: number;
  /** In the scaled inputs. */
  polynomial: Multivariate;
  /** The 2-norm of the error, evaluated on the fitted rows. */
  residual: number;
  /** The same on the rows held back, if there are any. */
  validationResidual: number | undefined;
  /** Of the terms' values on the fitted rows. */
  condition: number;
}

/** Both tables hold the scaled inputs, and last the target. */
export interface SplitRows {
  fitted: Dense;
  heldBack: Dense;
}

export function splitRows(scaledInputs: Dense, target: Dense, fittedCount: number): SplitRows {
  const joined = joinDense([[scaledInputs, target]]);
  return { fitted: denseRows(joined, 0, fittedCount), heldBack: denseRows(joined, fittedCount, joined.rows) };
}

/** The models within `maxResidual`, from the smallest. Refuses if there is none. */
export function fitCandidates(
  ideal: readonly Exponents[],
  { fitted, heldBack }: SplitRows,
  { wholeOnly, maxResidual = Infinity }: { wholeOnly: boolean; maxResidual?: number },
  context: Context,
): CandidateFit[] {
  const inputTerms = ideal.map((term) => [...term, 0]);
  const targetTerm = unitExponents(fitted.cols, fitted.cols - 1);
  const columns = compressValues([...inputTerms, targetTerm].map(monomial), fitted);
  for (const j of ideal.keys()) columns.keep(j);

  // A model is a monic relation for the target: the target less the model.
  const sizes = wholeOnly ? [ideal.length] : indices(ideal.length).map((k) => k + 1);
  const fits = sizes.map((size) => ({ size, ...columns.monicRelation(ideal.length, size) }));
  const within = fits.filter(({ residual }) => residual <= maxResidual);
  if (within.length === 0)
    refuse(
      'no-solution',
      `No model is within maxResidual: the best residual reached is ${formatNumber(fits.at(-1)!.residual)}. ` +
        'Allow that much, raise maxDegree, or lower the tolerance.',
      'options.maxResidual',
    );

  const errors = within.map(({ size, coefficients }) =>
    combineTerms([...inputTerms.slice(0, size), targetTerm], coefficients),
  );
  const residuals = residualNorms(errors, fitted);
  const validationResiduals = residualNorms(errors, heldBack);
  if (!validationResiduals.every(Number.isFinite))
    refuse('overflow', 'The models overflow on the rows held back, which lie far outside the others.');
  return within.map(({ size, coefficients }, k) => {
    context.progress(k / within.length, 'Comparing the models');
    const modelCoefficients = coefficients.slice(0, size).map((c) => complex.scale(c, -1));
    return {
      size,
      polynomial: combineTerms(ideal, modelCoefficients),
      residual: residuals[k],
      validationResidual: heldBack.rows > 0 ? validationResiduals[k] : undefined,
      condition: columns.conditionOf(size),
    };
  });
}
