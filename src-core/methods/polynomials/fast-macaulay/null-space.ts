/**
 * The null space of a bivariate Macaulay matrix: Algorithm 3 of Govindarajan and others (2024) in
 * O(d⁵), or the SVD in O(d⁶).
 */
import type { Context } from '../../../base/context';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { denseColumns, denseSvd } from '../../../linalg/dense';
import { setBlock } from '../../../linalg/matrix';
import { rankAbove } from '../../../linalg/svd';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { sortedIndices } from '../../../linalg/vector';
import { monomialCount, normalized, totalDegrees, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { MACAULAY_RANK_TOLERANCE } from '../macaulay-matrix';
import { requireSystemSize } from '../size-limit';
import { cauchyEntries, nodeGap } from './cauchy';
import { cauchyFormOfChebyshev } from './chebyshev';
import { eliminateCauchy, type CauchyElimination } from './elimination';
import { cauchyFormOfMonomials } from './fourier';
import { BivariateMacaulay } from './matrix';

/** Two equations of degree 64 for the fast method, and of degree 50 for the SVD. */
const MAX_COLUMNS = { fast: 8256, svd: 5050 };
/** Bounds the memory for many equations. */
const MAX_ROWS = 15_000;

/**
 * A basis ΨN̂ by its generators. Row order[a] of N̂ is (R Sᴴ)_ab / (ξ_a - η_b), and the other rows
 * are the identity.
 */
export interface CompactBasis {
  nodes: Complex[];
  /** The columns, the pivots first. ξ and η are the nodes at the pivots and at the others. */
  order: number[];
  R: ComplexMatrix;
  S: ComplexMatrix;
}

export interface BivariateNullSpace {
  rank: number;
  basis: Dense;
  /** Pivots or singular values. */
  sizes: ArrayLike<number>;
  /** From the fast method alone, and `compact` only in the monomial basis. */
  fast?: { displacementRank: number; gap: number; compact?: CompactBasis };
}

/**
 * The two largest degrees, summed, less 2, and at least the largest: (2.11). `extra` raises that
 * sum.
 */
export function regularDegree(polynomials: readonly Multivariate[], extra: number = 0): number {
  const [first, second = 0] = totalDegrees(polynomials).sort((a, b) => b - a);
  return Math.max(first, first + second - 2 + extra);
}

/** With coefficients of length 1. Refuses a matrix that is too large. */
function normalizedMatrix(polynomials: readonly Multivariate[], degree: number, maxColumns: number): BivariateMacaulay {
  requireSystemSize('columns in its Macaulay matrix', monomialCount(2, degree), maxColumns, 'Lower the degree.');
  const M = new BivariateMacaulay(polynomials.map(normalized), degree);
  requireSystemSize('rows in its Macaulay matrix', M.rows, MAX_ROWS, 'Lower the degree, or leave equations out.');
  return M;
}

/** ΨN̂, written out one diagonal block of Ψ at a time. */
function explicitBasis(M: BivariateMacaulay, psi: Dense[], { rank, order, block }: CauchyElimination): ComplexMatrix {
  const pivotRows = cauchyEntries(block);
  const places = sortedIndices(order);
  const nullity = M.cols - rank;
  const basis = complexMatrix.zeros(M.cols, nullity);
  for (const [j, start] of M.starts.entries()) {
    const rows = complexMatrix.zeros(psi[j].rows, nullity);
    for (let i = 0; i < rows.rows; i++) {
      const place = places[start + i];
      if (place >= rank) {
        rows.re[i + (place - rank) * rows.rows] = 1;
        continue;
      }
      for (let b = 0; b < nullity; b++) complexMatrix.setEntry(rows, i, b, complexMatrix.entry(pivotRows, place, b));
    }
    const product = complexMatrix.multiply(psi[j], rows);
    setBlock(complexMatrix.realPart(basis), start, 0, complexMatrix.realPart(product));
    setBlock(complexMatrix.imaginaryPart(basis), start, 0, complexMatrix.imaginaryPart(product));
  }
  return basis;
}

/**
 * No equation may be zero, or of a degree above `degree`. The basis is complex and not orthonormal.
 * Without a `wantedRank`, the rank is cut at a pivot of 1e-9 of the largest. Rounding errors grow
 * as the inverse of the `gap`.
 */
export function fastNullSpace(
  polynomials: readonly Multivariate[],
  degree: number,
  wantedRank: number | undefined,
  context: Context,
): BivariateNullSpace {
  const M = normalizedMatrix(polynomials, degree, MAX_COLUMNS.fast);
  const isMonomial = M.basis === 'monomial';
  const form = isMonomial ? cauchyFormOfMonomials(M) : cauchyFormOfChebyshev(M);
  const report = (done: number): void => context.progress(0.6 * done, 'Eliminating on the generators');
  const elimination = eliminateCauchy(form, wantedRank, report);
  const { rank, order, block, pivots } = elimination;
  const compact = isMonomial ? { nodes: form.nu, order, R: block.G, S: complexMatrix.conjugate(block.H) } : undefined;
  return {
    rank,
    basis: explicitBasis(M, form.psi, elimination),
    sizes: pivots,
    fast: { displacementRank: block.G.cols, gap: nodeGap(form), compact },
  };
}

/** The matrix written out, with rows of length 1. */
function withUnitRows(M: BivariateMacaulay): Dense {
  const A = complexMatrix.zeros(M.rows, M.cols);
  for (const block of M.blocks) {
    for (let a = 0; a < block.height; a++) {
      const row = M.row(block, a);
      const length = complexMatrix.frobeniusNorm(row);
      for (let j = 0, at = block.top + a; j < M.cols; j++, at += M.rows) {
        A.re[at] = row.re[j] / length;
        A.im[at] = row.im[j] / length;
      }
    }
  }
  return complexMatrix.realIfPossible(A);
}

/**
 * As `fastNullSpace`, with an orthonormal basis. The rank is cut at a singular value of 1e-10 of
 * the largest.
 */
export function svdNullSpace(
  polynomials: readonly Multivariate[],
  degree: number,
  wantedRank: number | undefined,
  context: Context,
): BivariateNullSpace {
  const M = normalizedMatrix(polynomials, degree, MAX_COLUMNS.svd);
  context.progress(0.1, `Decomposing a matrix of ${M.rows} × ${M.cols}`);
  const { values, V } = denseSvd(withUnitRows(M), M.rows < M.cols);
  const rank = Math.min(values.length, wantedRank ?? rankAbove(values, MACAULAY_RANK_TOLERANCE * values[0]));
  return { rank, basis: denseColumns(V, rank), sizes: values };
}
