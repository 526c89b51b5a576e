/**
 * The real crossings of two curves: Algorithm 2.1 of Sorber, Van Barel and De Lathauwer (2014). With z = x + iy and
 * w = x - iy, eliminating w leaves a pencil whose eigenvalues z hold both coordinates of every real solution. O(d⁶).
 */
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
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import type { Point } from '../roots/equations';
import { finish } from '../roots/finishing';
import { requireSize, type Answer, type Problem } from '../roots/problem';
import { centred, variableScales } from '../roots/scaling';
import { inConjugates } from './conjugates';
import { polynomialEigenvalues } from './linearization';

export interface PencilDetails {
  pencilSize: number;
  scale?: number[];
  eigenvalues?: Complex[];
}

/** Wide enough for the ring into which rounding scatters a multiple root. */
const NEARLY_REAL = 3e-2;
/** An equation whose coefficients in y fall below this at some x holds for every y there. */
const VANISHING = 1e-6;

const requirePencil = (size: number): void =>
  requireSize('rows in its pencil', size, LIMITS.denseOrder, 'Try the method fast-macaulay.');

/** The Sylvester matrix (2.7) that eliminates the second variable, by its coefficients in the first. */
function sylvesterMatrix([p, q]: readonly Multivariate[]): ComplexMatrix[] {
  const d = Math.max(degreeOf(p, 0), degreeOf(q, 0));
  const n = degreeOf(p, 1) + degreeOf(q, 1);
  requirePencil(d * n);
  const S = indices(d + 1).map(() => complexMatrix.zeros(n));
  for (let column = 0; column < n; column++) {
    const [{ terms, basis }, shift] = column < degreeOf(q, 1) ? [p, column] : [q, column - degreeOf(q, 1)];
    for (const { exponents, coefficient } of terms) {
      const products = productExponents(exponents, [0, shift], basis);
      for (const [k, row] of products) {
        S[k].re[row + column * n] += coefficient.re / products.length;
        S[k].im[row + column * n] += coefficient.im / products.length;
      }
    }
  }
  return S;
}

/** `pair` is in z and conj(z), in the scaled variable; the problem's equations are in its real and imaginary part. */
export function solveInConjugates(
  { equations, scales, context }: Problem,
  pair: readonly Multivariate[],
): Answer<PencilDetails> {
  const further = variableScales(pair);
  const S = sylvesterMatrix(pair.map((p) => centred(scaleVariables(p, further))));
  const pencilSize = (S.length - 1) * S[0].rows;
  context.progress(0.2, `Solving a pencil of order ${pencilSize}`);
  const eigenvalues = polynomialEigenvalues(S, 'monomial').map((z) => complex.scale(z, further[0]));
  context.progress(0.9, 'Refining the solutions');
  const roots = finish(
    equations,
    eigenvalues.map(({ re, im }) => [complex.of(re), complex.of(im)]),
  );
  return { roots, details: { pencilSize, scale: scales, eigenvalues }, warnings: [] };
}

/** The coefficients of p(x, ·), as 1 × 1 matrices. */
function restricted(p: Multivariate, x: Complex): ComplexMatrix[] {
  const { re, im } = basisValues(x, degreeOf(p, 0), p.basis);
  const series = indices(degreeOf(p, 1) + 1).map(() => complex.of(0));
  for (const {
    exponents: [j, k],
    coefficient,
  } of p.terms)
    series[k] = complex.add(series[k], complex.multiply(coefficient, complex.of(re[j], im[j])));
  return series.map((value) => complexMatrix.matrixOf(1, 1, () => value));
}

/** The change to z and w does not keep a Chebyshev series, so x is hidden, and y follows from a colleague pencil. */
function solveChebyshev({ equations, context }: Problem): Answer<PencilDetails> {
  const S = sylvesterMatrix(equations.polynomials);
  const pencilSize = (S.length - 1) * S[0].rows;
  context.progress(0.2, `Solving a pencil of order ${pencilSize}`);
  const nearlyReal = (z: Complex): boolean => Math.abs(z.im) < NEARLY_REAL * Math.max(1, complex.abs(z));
  const candidates = polynomialEigenvalues(S, 'chebyshev')
    .filter((x) => nearlyReal(x) && Number.isFinite(complex.abs(x) ** (2 * S.length)))
    .flatMap((x): Point[] => {
      const [first, second] = equations.polynomials.map((p) => restricted(p, x));
      const series = maximum(first.slice(1).map(complexMatrix.frobeniusNorm)) > VANISHING ? first : second;
      return polynomialEigenvalues(series, 'chebyshev')
        .filter(nearlyReal)
        .map((y) => [x, y]);
    });
  context.progress(0.9, 'Refining the solutions');
  return { roots: finish(equations, candidates), details: { pencilSize }, warnings: [] };
}

export function solveByPencil(problem: Problem): Answer<PencilDetails> {
  const { polynomials } = problem.equations;
  if (polynomials[0].basis === 'chebyshev') return solveChebyshev(problem);
  // A real equation keeps at least half its degree in each of z and w, so much can be refused before the change.
  const [d1, d2] = polynomials.map((p) => degreeOf(p));
  requirePencil(Math.floor((Math.max(d1, d2) * (d1 + d2)) / 4));
  return solveInConjugates(problem, polynomials.map(inConjugates));
}
