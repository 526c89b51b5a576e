/**
 * The real crossings of two curves: Algorithm 2.1 of Sorber, Van Barel and De Lathauwer, "Numerical
 * solution of bivariate and polyanalytic polynomial systems", 2014. With z = x + iy and w = x - iy,
 * eliminating w leaves a pencil whose eigenvalues z hold both coordinates of every real solution.
 * O(d⁶) for the degree d.
 */
import type { Context } from '../../../base/context';
import { LIMITS } from '../../../base/limits';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { indices, maximum } from '../../../linalg/vector';
import { basisValues } from '../../../numerics/multivariate/evaluate';
import {
  degreeOf,
  productExponents,
  scaleVariables,
  totalDegrees,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { centreCoefficients, variableScales, type BalancedEquations } from '../roots/balance';
import { isRealPoint, realPoint, type ComplexPoint, type FoundRoots } from '../roots/point';
import { refineCandidates } from '../roots/refinement';
import { requireSystemSize } from '../size-limit';
import { inConjugates } from './conjugates';
import { polynomialEigenvalues } from './linearization';

export interface PencilDetails {
  pencilSize: number;
  /** In the monomial basis: the scales s₁ and s₂ of the variables. */
  scale?: number[];
  /** In the monomial basis: the finite ones, as x/s₁ + iy/s₂. */
  eigenvalues?: Complex[];
}

/** Wide enough for the cluster into which rounding scatters a multiple root. */
const NEARLY_REAL = 3e-2;
/** An equation whose coefficients in y fall below this at some x holds for every y there. */
const VANISHING = 1e-6;

function requirePencilSize(size: number): void {
  requireSystemSize('rows in its pencil', size, LIMITS.denseOrder, 'Try the method fast-macaulay.');
}

/** The Sylvester matrix (2.7) that eliminates the second variable, by its coefficients in the first. */
function sylvesterMatrix([p, q]: readonly Multivariate[]): { S: ComplexMatrix[]; pencilSize: number } {
  const d = Math.max(degreeOf(p, 0), degreeOf(q, 0));
  const n = degreeOf(p, 1) + degreeOf(q, 1);
  requirePencilSize(d * n);
  const S = indices(d + 1).map(() => complexMatrix.zeros(n));
  const multiples = [
    ...indices(degreeOf(q, 1)).map((shift) => ({ polynomial: p, shift })),
    ...indices(degreeOf(p, 1)).map((shift) => ({ polynomial: q, shift })),
  ];
  multiples.forEach(({ polynomial, shift }, column) => {
    for (const { exponents, coefficient } of polynomial.terms) {
      const products = productExponents(exponents, [0, shift], polynomial.basis);
      for (const [k, row] of products) {
        S[k].re[row + column * n] += coefficient.re / products.length;
        S[k].im[row + column * n] += coefficient.im / products.length;
      }
    }
  });
  return { S, pencilSize: d * n };
}

/**
 * `pair` is in z and conj(z), in the balanced variable; the system's equations are in its real and
 * imaginary part.
 */
export function solveInConjugates(
  { equations, scales }: BalancedEquations,
  pair: readonly Multivariate[],
  context: Context,
): FoundRoots<PencilDetails> {
  const pairScales = variableScales(pair);
  const { S, pencilSize } = sylvesterMatrix(pair.map((p) => centreCoefficients(scaleVariables(p, pairScales))));
  context.progress(0.2, `Solving a pencil of order ${pencilSize}`);
  const eigenvalues = polynomialEigenvalues(S, 'monomial').map((z) => complex.scale(z, pairScales[0]));
  context.progress(0.9, 'Refining the solutions');
  const candidates = eigenvalues.map(({ re, im }) => realPoint([re, im]));
  return {
    roots: refineCandidates(equations, candidates),
    details: { pencilSize, scale: [...scales], eigenvalues },
    warnings: [],
  };
}

/** The coefficients of p(x, ·), as 1 × 1 matrices. */
function seriesInY(p: Multivariate, x: Complex): ComplexMatrix[] {
  const { re, im } = basisValues(x, degreeOf(p, 0), p.basis);
  const series = indices(degreeOf(p, 1) + 1).map(() => complex.of(0));
  for (const { exponents, coefficient } of p.terms) {
    const [j, k] = exponents;
    series[k] = complex.add(series[k], complex.multiply(coefficient, complex.of(re[j], im[j])));
  }
  return series.map((value) => complexMatrix.matrixOf(1, 1, () => value));
}

const isNearlyReal = (z: Complex): boolean => isRealPoint([z], NEARLY_REAL);

/**
 * The nearly real points (x, y) on the first curve, or on the second if the first does not depend
 * on y there.
 */
function candidatesAt(x: Complex, [p, q]: readonly Multivariate[]): ComplexPoint[] {
  const first = seriesInY(p, x);
  const dependsOnY = maximum(first.slice(1).map(complexMatrix.frobeniusNorm)) > VANISHING;
  const ys = polynomialEigenvalues(dependsOnY ? first : seriesInY(q, x), 'chebyshev');
  return ys.filter(isNearlyReal).map((y) => [x, y]);
}

/**
 * The change to z and w does not keep a Chebyshev series, so x is hidden, and y follows from a
 * colleague pencil.
 */
function solveChebyshev({ equations }: BalancedEquations, context: Context): FoundRoots<PencilDetails> {
  const { S, pencilSize } = sylvesterMatrix(equations.polynomials);
  context.progress(0.2, `Solving a pencil of order ${pencilSize}`);
  const hasFinitePowers = (x: Complex): boolean => Number.isFinite(complex.abs(x) ** (2 * S.length));
  const xs = polynomialEigenvalues(S, 'chebyshev').filter(isNearlyReal).filter(hasFinitePowers);
  const candidates = xs.flatMap((x) => candidatesAt(x, equations.polynomials));
  context.progress(0.9, 'Refining the solutions');
  return { roots: refineCandidates(equations, candidates), details: { pencilSize }, warnings: [] };
}

/**
 * Needs two equations in two variables, with isolated solutions. Gives the real roots, with their
 * multiplicities, to the tolerances of `refineCandidates`; some nearly real ones may come with
 * them. Refuses too large a pencil.
 */
export function solveByPencil(system: BalancedEquations, context: Context): FoundRoots<PencilDetails> {
  const { polynomials } = system.equations;
  if (polynomials[0].basis === 'chebyshev') return solveChebyshev(system, context);
  // A real equation keeps at least half its degree in each of z and w, so much can be refused
  // before the change.
  const [d1, d2] = totalDegrees(polynomials);
  requirePencilSize(Math.floor((Math.max(d1, d2) * (d1 + d2)) / 4));
  return solveInConjugates(system, polynomials.map(inConjugates), context);
}
