/**
 * From the null space of a Macaulay matrix to roots: Algorithm 2 of Bender and Telen (2022) from
 * line 4, transposed. The null space holds each root's vector of monomials, so multiplying by x^α /
 * f₀ acts on it as a γ × γ matrix with the eigenvalues ζ^α / f₀(ζ). Mean traces on invariant
 * subspaces replace the paper's Algorithm 1. O(γ² #D).
 */
import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import { LIMITS } from '../../../base/limits';
import type { Random } from '../../../base/random';
import { pivotColumnsInPlace } from '../../../linalg/column-pivoting';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { solveComplex } from '../../../linalg/lu';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { dot, indices, maximum } from '../../../linalg/vector';
import { basisFunction, fromTerms, type Basis, type Exponents } from '../../../numerics/multivariate/polynomial';
import { applyRows, MACAULAY_RANK_TOLERANCE, MonomialIndex, shiftedRows, type SparseRow } from '../macaulay-matrix';
import { PolynomialEquations } from '../roots/equations';
import {
  NEAR_INFINITY,
  pointSize,
  randomComplex,
  totalMultiplicity,
  type ComplexPoint,
  type PolynomialRoot,
} from '../roots/point';
import { refineCandidates } from '../roots/refinement';
import { requireSystemSize } from '../size-limit';
import { coordinateReader } from './coordinates';
import { eigenspaces } from './eigenspaces';

/** A point whose eigenvalue for the monomial 1 is below this share of the others is at infinity. */
const AT_INFINITY = 1e-11;
/** Each draw of f₀ and g costs another eigenvalue problem. */
const MAX_DRAWS = 4;

/**
 * The null space of a Macaulay matrix, with the sets of exponents that the paper calls D, A₀ and
 * E₀.
 */
export interface Cokernel {
  /** γ orthonormal columns, with a row for each of D. */
  N: Dense;
  D: MonomialIndex;
  /** The exponents of f₀, starting with 0. */
  A0: readonly Exponents[];
  /** Those by which f₀ is multiplied. */
  E0: readonly Exponents[];
  basis: Basis;
}

/**
 * The multiples of a random f₀, and the γ of them that pivoted QR finds most independent on the
 * null space.
 */
interface Divisor {
  rows: SparseRow[];
  chosen: number[];
}

/** A null space with an f₀ for which the rank condition holds. */
export interface AdmissibleCokernel {
  cokernel: Cokernel;
  divisor: Divisor;
  /** Doubts about the null space. */
  warnings?: string[];
}

export function requireEigenproblemSize(order: number): void {
  requireSystemSize('eigenvalues', order, LIMITS.denseOrder, 'Lower the degrees.');
}

function randomMultiples({ A0, E0, D, basis }: Cokernel, random: Random): SparseRow[] {
  const terms = A0.map((exponents) => ({ exponents, coefficient: randomComplex(random) }));
  return shiftedRows(fromTerms(A0[0].length, terms, basis), E0, D);
}

/** Lines 4 to 8; null if the rank condition fails. */
export function drawDivisor(cokernel: Cokernel, random: Random): Divisor | null {
  const gamma = cokernel.N.cols;
  if (gamma === 0) return { rows: [], chosen: [] };
  if (cokernel.E0.length < gamma) return null;
  requireEigenproblemSize(gamma);
  const rows = randomMultiples(cokernel, random);
  const F = complexMatrix.transpose(applyRows(rows, complexMatrix.from(cokernel.N)));
  const { order, pivots } = pivotColumnsInPlace(F);
  const isDeficient = pivots[gamma - 1] <= MACAULAY_RANK_TOLERANCE * Math.max(1, pivots[0]);
  return isDeficient ? null : { rows, chosen: order };
}

export function refuseRankCondition(option: string): never {
  refuseOption(
    option,
    'The rank condition fails for these monomials: the system has a curve of solutions at infinity, or is too ill-conditioned. ' +
      'Try the method bender-telen with the tuple auto and no blocks.',
  );
}

/** The sum of conj(X) Y over all entries, which is the trace of XᴴY. */
function innerProduct(X: ComplexMatrix, Y: ComplexMatrix): Complex {
  return complex.of(dot(X.re, Y.re) + dot(X.im, Y.im), dot(X.re, Y.im) - dot(X.im, Y.re));
}

/**
 * The matrix of multiplying by g / f₀, for a random g, splits the null space into a subspace for
 * each root.
 */
function subspacesOfRoots(cokernel: Cokernel, { rows, chosen }: Divisor, random: Random): ComplexMatrix[] {
  const N = complexMatrix.from(cokernel.N);
  function onNullSpace(multiples: SparseRow[]): ComplexMatrix {
    const independent = chosen.map((k) => multiples[k]);
    return applyRows(independent, N);
  }
  const multiplication = solveComplex(onNullSpace(rows), onNullSpace(randomMultiples(cokernel, random)));
  const { simple, clusters } = eigenspaces(multiplication);
  const vectors = complexMatrix.multiply(cokernel.N, simple);
  return [
    ...indices(vectors.cols).map((k) => complexMatrix.column(vectors, k)),
    ...clusters.map((Z) => complexMatrix.multiply(cokernel.N, Z)),
  ];
}

/**
 * Lines 9 to 25. A point comes once for each dimension of its subspace, and those at infinity are
 * left out.
 */
function candidatesOf(cokernel: Cokernel, divisor: Divisor, random: Random): ComplexPoint[] {
  const { A0, E0, D, basis } = cokernel;
  const shifts = A0.map((exponents) => shiftedRows(basisFunction(exponents, basis), E0, D));

  /**
   * For each monomial, the trace of its matrix on the span of W, up to a common factor that cancels
   * in the coordinates.
   */
  function eigenvaluesOn(W: ComplexMatrix): Complex[] {
    const F = applyRows(divisor.rows, W);
    let dual = F;
    if (W.cols > 1) {
      const adjoint = complexMatrix.adjoint(F);
      const pseudoInverse = solveComplex(complexMatrix.multiply(adjoint, F), adjoint);
      dual = complexMatrix.adjoint(pseudoInverse);
    }
    return shifts.map((shift) => innerProduct(dual, applyRows(shift, W)));
  }

  const subspaces = subspacesOfRoots(cokernel, divisor, random);
  const readPoint = coordinateReader(A0);
  return subspaces.flatMap((W) => {
    const values = eigenvaluesOn(W);
    const isAtInfinity = complex.abs(values[0]) <= AT_INFINITY * maximum(values.map(complex.abs));
    return isAtInfinity ? [] : indices(W.cols).map(() => readPoint(values));
  });
}

/** Every finite candidate of a square system is a root, so one that is not shows a loss. */
function countLost(equations: PolynomialEquations, candidates: ComplexPoint[], roots: PolynomialRoot[]): number {
  if (equations.polynomials.length !== equations.variableCount) return 0;
  const finite = candidates.filter((x) => pointSize(x) < NEAR_INFINITY);
  return Math.max(0, finite.length - totalMultiplicity(roots));
}

/**
 * After a loss, f₀ and g are drawn again, and the fullest answer is kept; a loss that remains is a
 * warning.
 * @param lift Takes a candidate to the equations' own variables.
 */
export function rootsFromCokernel(
  equations: PolynomialEquations,
  { cokernel, divisor: first, warnings = [] }: AdmissibleCokernel,
  context: Context,
  lift: (x: ComplexPoint) => ComplexPoint = (x) => x,
): { roots: PolynomialRoot[]; warnings: string[] } {
  if (cokernel.N.cols === 0) return { roots: [], warnings };
  let best = { roots: [] as PolynomialRoot[], lost: Infinity };
  for (let draw = 0; draw < MAX_DRAWS && best.lost > 0; draw++) {
    context.progress(0.6 + 0.1 * draw, `Solving an eigenvalue problem of order ${cokernel.N.cols}`);
    const divisor = draw === 0 ? first : drawDivisor(cokernel, context.random);
    if (!divisor) continue;
    const candidates = candidatesOf(cokernel, divisor, context.random).map(lift);
    const roots = refineCandidates(equations, candidates);
    const lost = countLost(equations, candidates, roots);
    const gained = totalMultiplicity(roots) - totalMultiplicity(best.roots);
    if (gained > 0 || (gained === 0 && lost < best.lost)) best = { roots, lost };
  }
  if (best.lost === 0) return { roots: best.roots, warnings };
  const doubt =
    `${counted(best.lost, 'eigenvalue')} gave neither a solution nor a point at infinity, so the list may be incomplete. ` +
    'The cause is an ill-conditioned system or a root of high multiplicity, perhaps at infinity. Compare with another method or tuple.';
  return { roots: best.roots, warnings: [...warnings, doubt] };
}
