import * as field from '../../../values/result-field';
import { solidResults } from '../shared/solids/declarations';

export const results = {
  ...solidResults,
  volume: field.number('The volume of the solid.'),
  mass: field.number('The integral of the density.'),
  massError: field.number('An estimate of the error of the mass, not a bound.'),
  centroid: field.list(field.number('The coordinates x, y and z of the centre of mass.')),
  inertia: field.matrix(
    'The inertia tensor about the centroid. Its entries off the diagonal are the negated products of inertia.',
  ),
  principalMoments: field.vector('The eigenvalues of that tensor, rising.'),
  principalAxes: field.matrix('Their axes, as columns of length 1 that form a right-handed frame.'),
  massMatrix: field.matrix(
    'The 6 × 6 mass matrix for the three translations and then the three rotations of the point `about`.',
  ),
};

export type MassFields = field.FieldsOf<typeof results>;
