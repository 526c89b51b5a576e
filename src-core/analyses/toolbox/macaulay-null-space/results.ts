import * as field from '../../../values/result-field';

const compact = field.record(
  'The basis as ΨN̂, by its generators. Only `fast` gives it, and only in the monomial basis.',
  {
    nodes: field.complexList(
      'The nodes ν, in blocks of p = `degree` + 1 down to 1. A diagonal block of Ψ has ν_k^(-j)/√p in row j and column k.',
    ),
    order: field.list(
      field.integer(
        'The pivoted columns, counted from 0. ξ and η are the nodes at its first `rank` entries and at the others.',
      ),
    ),
    R: field.complexMatrix(
      'For a below `rank`, row `order`[a] of N̂ is (R Sᴴ)_ab/(ξ_a - η_b). The other rows, in that order, are the identity.',
    ),
    S: field.complexMatrix('The other generator, with a row for each vector of the basis.'),
  },
);

export const results = {
  method: field.choice('The method that ran.', ['fast', 'svd']),
  degree: field.integer('The degree of the Macaulay matrix M.'),
  rank: field.integer('The rank of M.'),
  nullity: field.integer('The dimension of its null space.'),
  exponents: field.list(field.list(field.integer('For each column of M, the exponents of the two variables.'))),
  scales: field.optional(
    field.list(
      field.number(
        'What each variable was divided by, if the units would have hidden part of the rank; absent otherwise. The residual, the compact form and the orthonormality of `svd` then refer to the scaled variables.',
      ),
    ),
  ),
  nullSpace: field.optional(
    field.either(
      field.matrix(
        'A basis in the given variables, with a row for each of `exponents`. It is absent without `explicit`.',
      ),
      field.complexMatrix('It is complex for complex equations, and from `fast`.'),
    ),
  ),
  residual: field.number('‖MQ‖/‖M‖ for an orthonormal basis Q, with each norm estimated on a small subspace.'),
  displacementRank: field.optional(
    field.integer("For `fast`: the number of columns of the Cauchy-like matrix's generators."),
  ),
  gap: field.optional(
    field.number(
      'For `fast`: half the least distance from the node of a column to another node. Rounding errors grow as its inverse.',
    ),
  ),
  compact: field.optional(compact),
};

export type NullSpaceFields = field.FieldsOf<typeof results>;
