import { STABILITY_VERDICTS } from '../../../methods/polynomials/equilibria';
import * as field from '../../../values/result-field';
import { foundByScanField, solverField } from '../../shared/polynomials/results';

const equilibrium = field.record('The equilibria, in the order of their coordinates.', {
  state: field.list(field.number('The value of each variable.')),
  multiplicity: field.integer('Its multiplicity as a root of the rates. It is above 1 where equilibria merge.'),
  eigenvalues: field.complexList('The eigenvalues of the Jacobian there.', '1/s'),
  stability: field.choice(
    'It is `inconclusive` if the largest real part of an eigenvalue is within 1e-9 of the spectral radius from zero, or 1e-5 at a multiple root.',
    STABILITY_VERDICTS,
  ),
});

export const results = {
  method: solverField,
  equilibria: field.list(equilibrium),
  foundByScan: foundByScanField,
};

export type EquilibriumFields = field.FieldsOf<typeof results>;
