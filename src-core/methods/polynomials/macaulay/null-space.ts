/** The null space of a bivariate Macaulay matrix: Algorithm 3 of Govindarajan and others (2024) in O(d⁵), or the SVD in O(d⁶). */
import type { Context } from '../../../base/context';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { setBlock } from '../../../linalg/matrix';
import { rankAbove } from '../../../linalg/svd';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { indices, sortedIndices } from '../../../linalg/vector';
import { degreeOf, monomialCount, normalized, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { columnsOf, denseSvd, RANK_TOLERANCE } from '../roots/multiples';
import { requireSize } from '../roots/problem';
import { entriesOf, gapOf } from './cauchy';
import { chebyshevTransformed } from './chebyshev';
import { fourierTransformed } from './fourier';
import { BivariateMacaulay } from './matrix';
import { eliminateCauchy } from './schur';

/** Two equations of degree 64 for the fast method, and of degree 50 for the SVD. */
const MAX_COLUMNS = { fast: 8256, svd: 5050 };
const MAX_ROWS = 15_000;

export interface NullSpace {
  rank: number;
  basis: complexMatrix.Dense;
  /** Pivots or singular values. */
  sizes: ArrayLike<number>;
  fast?: {
    displacementRank: number;
    gap: number;
    compact?: { nodes: Complex[]; order: number[]; R: ComplexMatrix; S: ComplexMatrix };
  };
}

/** The two largest degrees, summed, less 2, and at least the largest: (2.11). */
export function regularDegree(polynomials: readonly Multivariate[], less: number = 2): number {
  const [first, second = 0] = polynomials.map((p) => degreeOf(p)).sort((a, b) => b - a);
  return Math.max(first, first + second - less);
}

function unitMatrix(polynomials: readonly Multivariate[], degree: number, method: 'fast' | 'svd'): BivariateMacaulay {
  requireSize('columns in its Macaulay matrix', monomialCount(2, degree), MAX_COLUMNS[method], 'Lower the degree.');
  const M = new BivariateMacaulay(polynomials.map(normalized), degree);
  requireSize('rows in its Macaulay matrix', M.rows, MAX_ROWS, 'Lower the degree, or leave equations out.');
  return M;
}

export function fastNullSpace(
  polynomials: readonly Multivariate[],
  degree: number,
  wantedRank: number | undefined,
  context: Context,
): NullSpace {
  const M = unitMatrix(polynomials, degree, 'fast');
  const transformed = M.basis === 'monomial' ? fourierTransformed(M) : chebyshevTransformed(M);
  const { rank, order, block, pivots } = eliminateCauchy(transformed, wantedRank, (done) =>
    context.progress(0.6 * done, 'Eliminating on the generators'),
  );
  const top = entriesOf(block);
  const places = sortedIndices(order);
  const basis = complexMatrix.zeros(M.cols, M.cols - rank);
  transformed.psi.forEach((psi, j) => {
    const part = complexMatrix.zeros(psi.rows, basis.cols);
    for (let i = 0; i < psi.rows; i++) {
      const place = places[M.starts[j] + i];
      if (place >= rank) part.re[i + (place - rank) * psi.rows] = 1;
      for (let b = 0; place < rank && b < basis.cols; b++)
        complexMatrix.setEntry(part, i, b, complexMatrix.entry(top, place, b));
    }
    const product = complexMatrix.multiply(psi, part);
    for (const partOf of [complexMatrix.realPart, complexMatrix.imaginaryPart])
      setBlock(partOf(basis), M.starts[j], 0, partOf(product));
  });
  const compact =
    M.basis === 'monomial'
      ? { nodes: transformed.nu, order, R: block.G, S: complexMatrix.conjugate(block.H) }
      : undefined;
  return { rank, basis, sizes: pivots, fast: { displacementRank: block.G.cols, gap: gapOf(transformed), compact } };
}

export function svdNullSpace(
  polynomials: readonly Multivariate[],
  degree: number,
  wantedRank: number | undefined,
  context: Context,
): NullSpace {
  const M = unitMatrix(polynomials, degree, 'svd');
  context.progress(0.1, `Decomposing a matrix of ${M.rows} × ${M.cols}`);
  const A = complexMatrix.zeros(M.rows, M.cols);
  for (const block of M.blocks) {
    for (const a of indices(block.height)) {
      const row = M.row(block, a);
      const length = complexMatrix.frobeniusNorm(row);
      for (let j = 0, at = block.top + a; j < M.cols; j++, at += M.rows) {
        A.re[at] = row.re[j] / length;
        A.im[at] = row.im[j] / length;
      }
    }
  }
  const { values, V } = denseSvd(complexMatrix.realIfPossible(A), M.rows < M.cols);
  const rank = Math.min(values.length, wantedRank ?? rankAbove(values, RANK_TOLERANCE * values[0]));
  return { rank, basis: columnsOf(V, rank), sizes: values };
}
