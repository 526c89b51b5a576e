/** Evaluates polynomials on a table again, to compare with what is stated of them. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { joinDense, selectDense } from '../../../linalg/dense';
import { coefficientNorm, withModuli, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { spreadIndices, spreadRows } from '../table/rows';
import type { ScaledRows } from '../table/scaling';
import { residualNorms, tabulator } from '../table/tabulate';

/** The rows at which formulas are compared and sized. */
export const SPOT_ROWS = 50;
/** A residual counts as at least this share of its terms, whose rounding it holds. */
const RESIDUAL_FLOOR = 1e-6;

/** Each polynomial's size at some rows before its terms cancel, as a root mean square. */
export function sizesBeforeCancelling(polynomials: readonly Multivariate[], X: Dense): number[] {
  const spot = complexMatrix.moduli(complexMatrix.from(spreadRows(X, SPOT_ROWS)));
  return residualNorms(polynomials.map(withModuli), spot).map((size) => size / Math.sqrt(spot.rows));
}

/** Some rows, and points between them, where exact relations do not vanish and so can be told apart. */
function spotPoints(X: Dense): Dense {
  const rows = spreadIndices(X.rows, SPOT_ROWS);
  const forwards = selectDense(X, rows, null);
  const backwards = selectDense(X, rows.toReversed(), null);
  const between = complexMatrix.scale(complexMatrix.add(forwards, backwards), complex.of(0.5));
  return joinDense([[forwards], [between]]);
}

/**
 * How far each `physical` form is from its scaled polynomial. `forgiven` is a share of its own
 * terms.
 */
export function physicalFormMisses(
  polynomials: readonly Multivariate[],
  physical: readonly Multivariate[],
  { X, U }: ScaledRows,
  forgiven: number,
): number[] {
  const spot = spotPoints(U);
  const scaledValues = tabulator(polynomials)(spot);
  const physicalValues = tabulator(physical)(spotPoints(X));
  const gaps = complexMatrix.columnNorms(complexMatrix.subtract(scaledValues, physicalValues));
  const physicalSizes = forgiven > 0 ? sizesBeforeCancelling(physical, X) : physical.map(() => 0);
  return sizesBeforeCancelling(polynomials, U).map((size, j) => {
    const gap = Math.max(0, gaps[j] / Math.sqrt(spot.rows) - forgiven * physicalSizes[j]);
    return gap / (Math.max(size, coefficientNorm(polynomials[j])) || 1);
  });
}

/**
 * How far stated 2-norms over the rows are from the polynomials' own, beyond the rounding of their
 * terms.
 */
export function residualMisses(polynomials: readonly Multivariate[], stated: readonly number[], X: Dense): number[] {
  const floors = sizesBeforeCancelling(polynomials, X).map((size) => RESIDUAL_FLOOR * size * Math.sqrt(X.rows));
  return residualNorms(polynomials, X).map(
    (residual, j) => Math.abs(residual - stated[j]) / (residual + floors[j] || 1),
  );
}
