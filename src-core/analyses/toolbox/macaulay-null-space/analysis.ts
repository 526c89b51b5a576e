import { formatNumber } from '../../../base/format';
import { modelNullSpace } from '../../../methods/polynomials/fast-macaulay/model-null-space';
import { rescaleMonomials } from '../../../methods/polynomials/fast-macaulay/units';
import { monomialsUpTo } from '../../../numerics/multivariate/polynomial';
import { defineAnalysis } from '../../analysis';
import { MACAULAY_PAPER } from '../../shared/polynomials/references';
import { check, DOUBTFUL_RESIDUAL } from './checks';
import { options } from './options';
import { presentNullSpace } from './present';
import { results } from './results';

export const analysis = defineAnalysis({
  id: 'macaulay-null-space',
  title: 'Macaulay null space',
  purpose: 'The null space of the shifted equations in two variables, whose dimension counts their common roots.',
  question: 'toolbox',
  kinds: ['polynomial-system'],
  keywords: ['kernel', 'nullity', 'resultant', 'Cauchy-like', 'displacement rank', 'number of roots', 'common factor'],
  options,
  results,
  help: `The Macaulay matrix of degree $d$ has a row for each product of an equation and a monomial, up to that degree. The vector of monomials at any common root lies in its null space. From the default degree on, the **nullity** is the number of roots, with those at infinity. If it keeps growing with the degree, the equations share a factor.

- **svd** costs $O(d^6)$ and gives an orthonormal basis.
- **fast** costs $O(d^5)$. Fourier transforms turn the matrix into a Cauchy-like one, which is eliminated on its generators. Its rounding errors grow as the **gap** between its nodes narrows, and its basis is not orthonormal.

Where the units of the variables would hide part of the rank, they are divided by the **scales** first.

Noisy, overdetermined equations have no exact null space: impose the nullity, and read the noise from the **residual**.`,
  references: [{ citation: MACAULAY_PAPER, methods: ['fast'] }],
  run(model, options, context) {
    const space = modelNullSpace(model, options, context);
    const { method, degree, scales, residual, found } = space;
    const fields = {
      method,
      degree,
      rank: found.rank,
      nullity: found.basis.cols,
      exponents: monomialsUpTo(2, degree),
      scales,
      nullSpace: options.explicit ? rescaleMonomials(found.basis, degree, scales, 1) : undefined,
      residual,
      ...found.fast,
    };
    const doubt = `The residual is ${formatNumber(residual, 2)}, so the null space is only approximate.`;
    return { fields, warnings: residual > DOUBTFUL_RESIDUAL ? [doubt] : [], details: space };
  },
  check,
  present: ({ details }, request) => presentNullSpace(details, request),
});
