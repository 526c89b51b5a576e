/** The result fields that the analyses built on the solvers share. */
import { POLYNOMIAL_SOLVERS } from '../../../methods/polynomials/choose-solver';
import * as field from '../../../values/result-field';

export const solverField = field.choice('The method that ran.', POLYNOMIAL_SOLVERS);

export const foundByScanField = field.optional(
  field.list(
    field.boolean(
      "For each solution, whether the plotted scans, which are the paper's own, proposed it. Only `multiresultant` gives it.",
    ),
  ),
);
