import * as field from '../../../values/result-field';

export const results = {
  method: field.choice('The method that ran.', ['gauss-newton', 'riemannian-gradient', 'lift-project']),
  parameters: field.vector('The coefficient of each basis matrix.'),
  eigenvalues: field.vector("The fitted matrix's eigenvalues that are matched with the targets, rising."),
  vectors: field.matrix(
    'Their eigenvectors, as columns. For a complex matrix P + iQ they are those of [P -Q; Q P], two for each eigenvalue.',
  ),
  objective: field.number('Half the sum of the squared errors of the eigenvalues, with the penalty if there is one.'),
  converged: field.boolean('Whether the fit converged within `maxIterations` steps.'),
  rank: field.integer('How many combinations of the parameters the targets and the penalty determine.'),
  iterations: field.integer('The steps that were taken.'),
  history: field.list(field.number('The objective at the start and after each step.')),
};

export type FitFields = field.FieldsOf<typeof results>;
