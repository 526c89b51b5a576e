/**
 * One column of a table as a polynomial of the others, over the terms that ABM finds independent on
 * those.
 */
import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import type { Dense } from '../../../linalg/complex-matrix';
import { denseRows, selectDense } from '../../../linalg/dense';
import { indexOfMinimum, indices } from '../../../linalg/vector';
import type { Multivariate } from '../../../numerics/multivariate/polynomial';
import { assessRelations, type AssessedSearch } from '../search/assess';
import { requireBelowRootOfRows } from '../search/relations';
import { searchTermByTerm } from '../search/term-by-term';
import { applyScaling, chooseScaling, physicalForms, type ColumnScale } from '../table/scaling';
import { fitCandidates, splitRows, type CandidateFit } from './candidates';

interface ColumnFitSettings {
  /** `extended-abm` gives a model for each added term, and `projection` one over them all. */
  method: 'extended-abm' | 'projection';
  /** So many last rows take no part in the fit, and choose among the models. */
  validationRows: number;
  maxResidual?: number;
  scale: ColumnScale;
  /** This and the following are for the search among the inputs. */
  tolerance: number;
  strict: boolean;
  maxDegree: number;
}

export interface ColumnFit {
  /** Among the inputs, on the fitted rows. */
  search: AssessedSearch;
  /** Every row of the inputs, with those held back. */
  scaledInputs: Dense;
  target: Dense;
  candidates: (CandidateFit & { physical: Multivariate })[];
  /** The place of the best on the rows held back, or else 0. */
  chosen: number;
}

export function separateTarget(X: Dense, targetColumn: number): { inputs: Dense; target: Dense } {
  const others = indices(X.cols).toSpliced(targetColumn, 1);
  return { inputs: selectDense(X, null, others), target: selectDense(X, null, [targetColumn]) };
}

/**
 * X has complete rows, and a name for each column. The inputs are scaled by their fitted rows; the
 * target never is. Refuses if no row is left to fit, or no model is within `maxResidual`. It costs
 * about as much as `searchTermByTerm`.
 */
export function fitColumn(
  { X, names, targetColumn }: { X: Dense; names: string[]; targetColumn: number },
  settings: ColumnFitSettings,
  context: Context,
): ColumnFit {
  const { method, tolerance, strict, maxDegree, maxResidual } = settings;
  const fittedCount = X.rows - settings.validationRows;
  if (fittedCount < 1)
    refuseOption(
      'validationRows',
      `validationRows leaves no row to fit: the table has ${counted(X.rows, 'complete row')}.`,
    );
  requireBelowRootOfRows(tolerance, fittedCount);

  const { inputs, target } = separateTarget(X, targetColumn);
  const fittedInputs = denseRows(inputs, 0, fittedCount);
  const scaling = chooseScaling(fittedInputs, settings.scale);
  const scaledInputs = applyScaling(inputs, scaling);
  const U = denseRows(scaledInputs, 0, fittedCount);
  const table = { ...scaling, X: fittedInputs, U, names: names.toSpliced(targetColumn, 1) };
  const found = searchTermByTerm(U, { method: 'abm', tolerance, strict, maxDegree }, context);
  const search = assessRelations(found, table, { tolerance });

  const rows = splitRows(scaledInputs, target, fittedCount);
  const fits = fitCandidates(found.ideal, rows, { wholeOnly: method === 'projection', maxResidual }, context);
  const polynomials = fits.map(({ polynomial }) => polynomial);
  const physical = physicalForms(polynomials, scaling);
  return {
    search,
    scaledInputs,
    target,
    candidates: fits.map((fit, k) => ({ ...fit, physical: physical[k] })),
    chosen: indexOfMinimum(fits.map(({ validationResidual = 0 }) => validationResidual)),
  };
}
