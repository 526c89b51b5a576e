import * as field from '../../../values/result-field';

const ellipseFields = {
  center: field.number('The centre d, on the real axis.'),
  focalSquared: field.number('c², where the foci are d ± c. It is negative if they lie above and below the centre.'),
};

const fitFields = {
  iteration: field.integer('The step after which the fit was made.'),
  estimates: field.complexList('The eigenvalue estimates that were new at this fit, those that were dropped included.'),
  ...ellipseFields,
};

export const results = {
  method: field.choice('The method that ran.', [
    'direct',
    'periodic-lu',
    'periodic-ldl',
    'odd-even',
    'rank-one',
    'chebyshev',
    'chebyshev-moments',
    'chebyshev-shifted-moments',
    'chebyshev-power',
    'chebyshev-arnoldi',
  ]),
  x: field.vector('The solution. On a grid, the place along x runs fastest.'),
  residual: field.number('The norm of b - Ax over that of b, computed from the solution.'),
  iterations: field.optional(
    field.integer('The steps. Only the Chebyshev methods give this field and those after it.'),
  ),
  history: field.optional(
    field.list(field.number("An iteration's relative residual at the start and after each step.")),
  ),
  products: field.optional(field.integer("An iteration's products with A.")),
  ellipse: field.optional(field.record("An iteration's last ellipse.", ellipseFields)),
  fits: field.optional(field.list(field.record('Each new ellipse that an iteration fitted.', fitFields))),
};

export type LinearFields = field.FieldsOf<typeof results>;
