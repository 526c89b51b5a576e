import * as z from 'zod';
import { refuseModel, refuseOption } from '../../../base/errors';
import { counted, formatNumber } from '../../../base/format';
import { keptWith } from '../../../base/lazy';
import { maximum } from '../../../linalg/vector';
import { BivariateMacaulay } from '../../../methods/polynomials/macaulay/matrix';
import {
  fastNullSpace,
  regularDegree,
  svdNullSpace,
  type NullSpace,
} from '../../../methods/polynomials/macaulay/null-space';
import { residualOf } from '../../../methods/polynomials/macaulay/residual';
import { inTellingUnits, rescaleRows } from '../../../methods/polynomials/macaulay/units';
import { expandEquations, type PolynomialSystemModel } from '../../../models/polynomial-system';
import {
  coefficientNorm,
  degreeOf,
  monomialCount,
  monomialsUpTo,
  scaled,
  type Basis,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { methodChoice } from '../../../values/schemas';
import { defineAnalysis } from '../../analysis';
import { equationTable } from '../../shared/polynomials/figures';
import { basisOption } from '../../shared/polynomials/options';
import { REFERENCES } from '../../shared/polynomials/references';
import { checkNullSpace, DOUBTFUL_RESIDUAL } from './checks';
import { patternFigure, rankFigure } from './present';

/** Above this degree of an equation the fast method is chosen. */
const FAST_FROM = 24;

const equationsOf = keptWith(({ basis }: { basis: Basis }, model: PolynomialSystemModel) =>
  expandEquations(model, basis),
);

export const analysis = defineAnalysis({
  id: 'macaulay-null-space',
  title: 'Macaulay null space',
  purpose: 'The null space of the shifted equations in two variables, whose dimension counts their common roots.',
  question: 'toolbox',
  kinds: ['polynomial-system'],
  options: {
    degree: z
      .number()
      .int()
      .nonnegative()
      .optional()
      .meta({ label: 'Degree', help: 'Of the matrix. If empty, the two largest degrees, summed, less 2.' }),
    nullity: z
      .number()
      .int()
      .nonnegative()
      .optional()
      .meta({ label: 'Nullity', help: 'Imposes the dimension, for noisy equations. If empty, it is found.' }),
    method: methodChoice(
      `The fast method above degree ${FAST_FROM} or without an explicit basis, and otherwise the SVD.`,
      {
        fast: 'Elimination on the generators of a Cauchy-like matrix: for high degrees.',
        svd: 'The singular value decomposition: the most accurate.',
      },
    ),
    basis: basisOption,
    explicit: z.boolean().default(true).meta({
      label: 'Explicit basis',
      help: 'Without it, the result holds only the compact form of the fast method.',
      advanced: true,
    }),
  },
  help: `The Macaulay matrix of degree $d$ has a row for each product of an equation and a monomial, up to that degree. The vector of monomials at any common root lies in its null space. From the default degree on, the **nullity** is the number of roots, with those at infinity. If it keeps growing with the degree, the equations share a factor.

- **svd** costs $O(d^6)$ and gives an orthonormal basis.
- **fast** costs $O(d^5)$. Fourier transforms turn the matrix into a Cauchy-like one, which is eliminated on its generators. Its rounding errors grow as the **gap** between its nodes narrows, and its basis is not orthonormal.

Where the units of the variables would hide part of the rank, they are divided by the **scales** first.

Noisy, overdetermined equations have no exact null space: impose the nullity, and read the noise from the **residual**.`,
  references: [REFERENCES.macaulay],
  run(model, options, context) {
    if (model.variables.length !== 2)
      refuseModel(
        'variables',
        `The Macaulay null space needs two variables, but the model has ${model.variables.length}.`,
      );
    const given = equationsOf(options, model);
    const zero = given.findIndex(({ terms }) => terms.length === 0);
    if (zero >= 0) refuseModel(`equations.${zero}`, `Equation ${zero + 1} is zero everywhere. Correct or remove it.`);
    const highest = maximum(given.map((p) => degreeOf(p)));
    const degree = options.degree ?? regularDegree(given);
    if (degree < highest) refuseOption('degree', `The degree ${degree} is below that of an equation, ${highest}.`);
    const columns = monomialCount(2, degree);
    const wantedRank = options.nullity === undefined ? undefined : columns - options.nullity;
    if (wantedRank !== undefined && wantedRank < 0)
      refuseOption('nullity', `The nullity cannot pass the matrix's ${counted(columns, 'column')}.`);
    const method =
      options.method === 'auto' ? (highest > FAST_FROM || !options.explicit ? 'fast' : 'svd') : options.method;
    const nullSpaceOf = (equations: Multivariate[]): NullSpace =>
      (method === 'fast' ? fastNullSpace : svdNullSpace)(equations, degree, wantedRank, context);
    const { found, polynomials, scales } =
      wantedRank === undefined
        ? inTellingUnits(given, degree, nullSpaceOf)
        : { found: nullSpaceOf(given), polynomials: given, scales: undefined };
    const { rank, basis } = found;
    if (wantedRank !== undefined && rank < wantedRank)
      refuseOption('nullity', `The nullity of this matrix is at least ${columns - rank}.`);
    context.progress(0.8, 'Estimating the residual');
    // One factor for all equations leaves the residual as it is, and keeps its squares in range.
    const largest = maximum(polynomials.map(coefficientNorm));
    const M = new BivariateMacaulay(
      polynomials.map((p) => scaled(p, 1 / largest)),
      degree,
    );
    const residual = residualOf(M, basis, context.random);
    return {
      fields: {
        method,
        degree,
        rank,
        nullity: basis.cols,
        exponents: monomialsUpTo(2, degree),
        scales,
        nullSpace: options.explicit ? rescaleRows(basis, degree, scales, 1) : undefined,
        residual,
        ...found.fast,
      },
      warnings:
        residual > DOUBTFUL_RESIDUAL
          ? [`The residual is ${formatNumber(residual, 2)}, so the null space is only approximate.`]
          : [],
      details: { found, polynomials },
    };
  },
  check: (fields, { model, options, context }) => checkNullSpace(fields, equationsOf(options, model), options, context),
  present(
    { fields: { method, degree, rank, nullity, residual }, details: { found, polynomials } },
    { model, options },
  ) {
    const M = new BivariateMacaulay(polynomials, degree);
    const fast = found.fast
      ? [
          { label: 'Displacement rank', value: found.fast.displacementRank },
          { label: 'Gap between nodes', value: found.fast.gap },
        ]
      : [];
    return {
      summary: `The ${M.rows} × ${M.cols} Macaulay matrix of degree ${degree} has a null space of dimension ${nullity}.`,
      values: [
        { label: 'Nullity', value: nullity },
        { label: 'Rank', value: rank },
        { label: 'Residual', value: residual },
        { label: 'Method', value: method },
        ...fast,
      ],
      figures: [rankFigure(found), patternFigure(M)],
      tables: [equationTable(model, equationsOf(options, model))],
    };
  },
});
