/**
 * Least-squares models of a column over a growing order ideal (the extended ABM: Limbeck, Algorithm 24), or over the
 * whole of it (Section 4.4). One QR of the terms and the target serves them all. The constant model is tried too.
 */
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import type { Dense } from '../../../linalg/complex-matrix';
import { indices } from '../../../linalg/vector';
import { monomial } from '../../../numerics/multivariate/order-ideal';
import { unitExponents, type Exponents, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { compress } from '../search/columns';
import { conditionOf } from '../search/extremes';
import { combine } from '../search/found';
import { residualsOf } from '../tabulate';

export interface Candidate {
  size: number;
  polynomial: Multivariate;
  /** Evaluated on the rows. */
  residual: number;

  validationResidual: number | undefined;
  condition: number;
}

/** Both tables hold the scaled inputs, and last the target. */
export function fitCandidates(
  ideal: readonly Exponents[],
  { fitted, heldBack }: { fitted: Dense; heldBack: Dense },
  { wholeOnly, maxResidual = Infinity }: { wholeOnly: boolean; maxResidual?: number },
  context: Context,
): Candidate[] {
  const terms = [...ideal.map((term) => [...term, 0]), unitExponents(fitted.cols, fitted.cols - 1)];
  const columns = compress(terms.map(monomial), fitted);
  ideal.forEach((_, j) => columns.keep(j));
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
    combine([...terms.slice(0, size), terms.at(-1)!], coefficients),
  );
  const [residuals, validationResiduals] = [fitted, heldBack].map((rows) => residualsOf(errors, rows));
  if (!validationResiduals.every(Number.isFinite))
    refuse('overflow', 'The models overflow on the rows held back, which lie far outside the others.');
  return within.map(({ size, coefficients }, k) => {
    context.progress(k / within.length, 'Comparing the models');
    return {
      size,
      polynomial: combine(
        ideal,
        coefficients.slice(0, size).map((c) => complex.scale(c, -1)),
      ),
      residual: residuals[k],

      validationResidual: heldBack.rows > 0 ? validationResiduals[k] : undefined,
      condition: conditionOf(columns.triangle.slice(0, columns.parts * size)),
    };
  });
}
