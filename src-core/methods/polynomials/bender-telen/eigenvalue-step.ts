/**
 * From the null space of a Macaulay matrix to roots: Algorithm 2 of Bender and Telen (2022) from line 4, transposed.
 * The null space holds each root's vector of monomials, so multiplying by x^α / f₀ acts on it as a γ × γ matrix with the
 * eigenvalues ζ^α / f₀(ζ). Mean traces on invariant subspaces replace the paper's Algorithm 1. O(γ² #D).
 */
import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import { LIMITS } from '../../../base/limits';
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { COMPLEX_WORK, lapack, scratch } from '../../../linalg/lapack/call';
import { solveComplex } from '../../../linalg/lu';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { dot, indices, maximum } from '../../../linalg/vector';
import { fromTerms, type Basis, type Exponents } from '../../../numerics/multivariate/polynomial';
import { randomComplex, sizeOf, type Point, type Root } from '../roots/equations';
import { countOf, finish } from '../roots/finishing';
import { applyRows, Monomials, multiples, RANK_TOLERANCE, type SparseRow } from '../roots/multiples';
import { requireSize, type Problem } from '../roots/problem';
import { coordinateReader } from './coordinates';
import { eigenspaces } from './eigenspaces';

/** A point whose eigenvalue for the monomial 1 is below this share of the others is at infinity. */
const AT_INFINITY = 1e-11;
/** A candidate beyond this size that proves no root is taken to lie at infinity too. */
const NEAR_INFINITY = 1e8;
const MAX_DRAWS = 4;

export interface Cokernel {
  /** Orthonormal columns, with a row for each of D. */
  N: complexMatrix.Dense;
  D: Monomials;
  A0: readonly Exponents[];
  E0: readonly Exponents[];
  basis: Basis;
}

/** The multiples of a random f₀, and the γ of them that pivoted QR finds most independent on the null space. */
export interface Divisor {
  rows: SparseRow[];
  chosen: number[];
}

function randomMultiples({ A0, E0, D, basis }: Cokernel, random: Random): SparseRow[] {
  const terms = A0.map((exponents) => ({ exponents, coefficient: randomComplex(random) }));
  return multiples(fromTerms(A0[0].length, terms, basis), E0, D);
}

/** Lines 4 to 8; null if the rank condition fails. */
export function drawDivisor(cokernel: Cokernel, random: Random): Divisor | null {
  const gamma = cokernel.N.cols;
  if (gamma === 0) return { rows: [], chosen: [] };
  if (cokernel.E0.length < gamma) return null;
  requireSize('eigenvalues', gamma, LIMITS.denseOrder, 'Lower the degrees.');
  const rows = randomMultiples(cokernel, random);
  const F = complexMatrix.transpose(applyRows(rows, complexMatrix.from(cokernel.N)));
  const pivots = new Int32Array(F.cols);
  lapack('zgeqp3', gamma, F.cols, F, gamma, pivots, complex.zeroVector(gamma), COMPLEX_WORK, scratch(2 * F.cols));
  const pivot = (k: number): number => complex.abs(complexMatrix.entry(F, k, k));
  if (pivot(gamma - 1) <= RANK_TOLERANCE * Math.max(1, pivot(0))) return null;
  return { rows, chosen: indices(gamma).map((k) => pivots[k] - 1) };
}

export function refuseRankCondition(option: string): never {
  refuseOption(
    option,
    'The rank condition fails for these monomials: the system has a curve of solutions at infinity, or is too ill-conditioned. ' +
      'Try the method bender-telen with the tuple auto and no blocks.',
  );
}

/** Lines 9 to 25. The points at infinity are left out. */
function candidatesOf(cokernel: Cokernel, { rows, chosen }: Divisor, random: Random): Point[] {
  const { A0, E0, D, basis } = cokernel;
  const N = complexMatrix.from(cokernel.N);
  const onBasis = (all: SparseRow[]): ComplexMatrix =>
    applyRows(
      chosen.map((k) => all[k]),
      N,
    );
  const { simple, clusters } = eigenspaces(solveComplex(onBasis(rows), onBasis(randomMultiples(cokernel, random))));
  const shifts = A0.map((exponents) =>
    multiples(fromTerms(exponents.length, [{ exponents, coefficient: complex.of(1) }], basis), E0, D),
  );

  /** For each monomial, the mean trace of its matrix on the span of W: for one column, the Rayleigh quotient. */
  function eigenvaluesOn(W: ComplexMatrix): Complex[] {
    const F = applyRows(rows, W);
    const adjoint = complexMatrix.adjoint(F);
    const dual = W.cols === 1 ? F : complexMatrix.adjoint(solveComplex(complexMatrix.multiply(adjoint, F), adjoint));
    // A factor common to all monomials cancels in the coordinates.
    return shifts.map((shift) => {
      const X = applyRows(shift, W);
      return complex.of(dot(dual.re, X.re) + dot(dual.im, X.im), dot(dual.re, X.im) - dot(dual.im, X.re));
    });
  }

  const vectors = complexMatrix.multiply(cokernel.N, simple);
  const spans = [
    ...indices(vectors.cols).map((k) => complexMatrix.column(vectors, k)),
    ...clusters.map((Z) => complexMatrix.multiply(cokernel.N, Z)),
  ];
  const read = coordinateReader(A0);
  return spans.flatMap((W) => {
    const values = eigenvaluesOn(W);
    if (complex.abs(values[0]) <= AT_INFINITY * maximum(values.map(complex.abs))) return [];
    return indices(W.cols).map(() => read(values));
  });
}

/**
 * Every finite candidate of a square system is a root, so one that is not shows a loss: f₀ and g are drawn again, and
 * the fullest answer is kept. `lift` takes a candidate to the problem's own variables.
 */
export function rootsFromCokernel(
  { equations, context }: Problem,
  cokernel: Cokernel,
  first: Divisor,
  lift: (x: Point) => Point = (x) => x,
): { roots: Root[]; warnings: string[] } {
  if (cokernel.N.cols === 0) return { roots: [], warnings: [] };
  const isSquare = equations.polynomials.length === equations.variableCount;
  let best = { roots: [] as Root[], lost: Infinity };
  for (let draw = 0; draw < MAX_DRAWS && best.lost > 0; draw++) {
    context.progress(0.6 + 0.1 * draw, `Solving an eigenvalue problem of order ${cokernel.N.cols}`);
    const divisor = draw === 0 ? first : drawDivisor(cokernel, context.random);
    if (!divisor) continue;
    const candidates = candidatesOf(cokernel, divisor, context.random).map(lift);
    const roots = finish(equations, candidates);
    const lost = isSquare
      ? Math.max(0, candidates.filter((x) => sizeOf(x) < NEAR_INFINITY).length - countOf(roots))
      : 0;
    if ((countOf(roots) - countOf(best.roots) || best.lost - lost) > 0) best = { roots, lost };
  }
  const doubt =
    `${counted(best.lost, 'eigenvalue')} gave neither a solution nor a point at infinity, so the list may be incomplete. ` +
    'The cause is an ill-conditioned system or a root of high multiplicity, perhaps at infinity. Compare with another method or tuple.';
  return { roots: best.roots, warnings: best.lost > 0 ? [doubt] : [] };
}
