import * as field from '../../../values/result-field';
import { foundByScanField, solverField } from '../../shared/polynomials/results';

const scan = field.record('For `multiresultant`: the scan of each variable.', {
  size: field.integer('The order of the multiresultant matrix M.'),
  nullity: field.integer('The nullity that M has at every value of the variable.'),
  points: field.vector('The values of the variable.'),
  lambda: field.vector('At each point, the least eigenvalue of MᵀM beyond that nullity.'),
  steps: field.vector('The number of steps of conjugate gradients at each point.'),
});

const details = field.record('What the method built. Each method gives only its own fields.', {
  pencilSize: field.optional(field.integer('For `bivariate-pencil`: the order of the pencil.')),
  scale: field.optional(
    field.list(field.number('For `bivariate-pencil` in the monomial basis: the scales s₁ and s₂ of the variables.')),
  ),
  eigenvalues: field.optional(
    field.complexList(
      "For `bivariate-pencil` in the monomial basis: the pencil's finite eigenvalues, as x/s₁ + iy/s₂.",
    ),
  ),
  degree: field.optional(field.integer('For `fast-macaulay`: the degree of the Macaulay matrix.')),
  nullity: field.optional(field.integer('For `fast-macaulay`: its nullity, which counts the roots at infinity too.')),
  monomialCount: field.optional(field.integer('For `bender-telen`: the number of columns of the Macaulay matrix.')),
  corank: field.optional(field.integer('For `bender-telen`: the order of the eigenvalue problem.')),
  scans: field.optional(field.list(scan)),
});

const realSolutions = field.list(field.list(field.number('A row for each solution, with a value for each variable.')));

const complexSolutions = field.complexRows(
  'The values are complex in the complex domain, where the real solutions come first, and with `conj`.',
);

export const results = {
  method: solverField,
  solutions: field.either(realSolutions, complexSolutions),
  multiplicities: field.list(field.integer('The multiplicity of each solution. `multiresultant` gives 1 for all.')),
  backwardErrors: field.list(
    field.number("For each solution, the mean over the equations of |f| / (1 + the sum of its terms' moduli)."),
  ),
  sensitivities: field.list(
    field.number(
      "How far each solution moves for a unit of error in the equations: the reciprocal of the Jacobian's least singular value. It is infinite at a multiple root.",
    ),
  ),
  foundByScan: foundByScanField,
  details,
};

export type SolutionFields = field.FieldsOf<typeof results>;
