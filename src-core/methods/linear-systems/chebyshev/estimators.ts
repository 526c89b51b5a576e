/**
 * The ways in which Chebyshev iteration learns the spectrum as it goes (Calvetti, Golub and
 * Reichel).
 */
import { eigenvalues } from '../../../linalg/eigen';
import { solveTriangular } from '../../../linalg/lu';
import { block, column, entry, fromColumns, matrixOf, zeros } from '../../../linalg/matrix';
import { triangularFactor } from '../../../linalg/qr';
import type { Complex } from '../../../linalg/types';
import { addScaledInPlace, dot, indices, norm, vectorOf } from '../../../linalg/vector';
import { axisSumAtOrigin, type Ellipse } from './ellipse';
import { momentEstimates } from './moments';
import type { ReliableIterate } from './reliable-iterate';

/** The estimates at each fit of the power and the Arnoldi method, as in the paper. */
export const KRYLOV_ESTIMATES = 4;
/** A column depends on those before it if less than this share of it is left. */
const DEPENDENT_SHARE = 1e-14;
/** The Krylov space is invariant if less than this share of a product lies outside it. */
const INVARIANT_SHARE = 1e-13;

export interface SpectrumEstimates {
  all: Complex[];
  /** Those that the ellipse may be fitted to. */
  usable: Complex[];
}

export interface SpectrumEstimator {
  /** Is told of each step since the last restart, counted from 1. */
  afterStep?(step: number): void;
  estimate(ellipse: Ellipse): SpectrumEstimates;
  /** Is told that the recurrence begins again from the present residual. */
  afterRestart?(): void;
  /** Whether `estimate` also corrects x, so that the residual must be computed again. */
  correctsIterate?: boolean;
}

const allUsable = (all: Complex[]): SpectrumEstimates => ({ all, usable: all });

/**
 * The least-squares fit of the last column to the leading independent ones. The others get the
 * coefficient 0.
 */
function fitLastColumn(columns: Float64Array[]): Float64Array {
  const R = triangularFactor(fromColumns(columns));
  const last = columns.length - 1;
  const isIndependent = (j: number): boolean => Math.abs(entry(R, j, j)) > DEPENDENT_SHARE * norm(columns[j]);
  let rank = 0;
  while (rank < Math.min(last, R.rows) && isIndependent(rank)) rank++;
  const coefficients = new Float64Array(last);
  coefficients.set(solveTriangular(block(R, 0, rank, 0, rank), 'upper', block(R, 0, rank, last, last + 1)).data);
  return coefficients;
}

/**
 * Gives `count` estimates from the first 2 × `count` moments after each restart, at one inner
 * product each.
 */
export function momentEstimator({ r }: ReliableIterate, count: number, isShifted: boolean): SpectrumEstimator {
  const firstResidual = r.slice();
  let moments = [dot(r, r)];
  return {
    afterStep(step) {
      if (step < 2 * count) moments.push(dot(r, firstResidual));
    },
    estimate: (ellipse) => allUsable(momentEstimates(Float64Array.from(moments), ellipse, isShifted)),
    afterRestart() {
      firstResidual.set(r);
      moments = [dot(r, r)];
    },
  };
}

/** (2.7)-(2.9). Only estimates outside the focal segment are usable. */
function powerEstimates(residuals: Float64Array[], ellipse: Ellipse): SpectrumEstimates {
  const { center: d, focalSquared: c2 } = ellipse;
  const g = axisSumAtOrigin(ellipse);
  const gamma = fitLastColumn(residuals);
  const m = gamma.length;
  const companion = matrixOf(m, m, (i, j) => (j === m - 1 ? gamma[i] : Number(i === j + 1)));
  const roots = eigenvalues(companion).filter(({ re, im }) => re !== 0 || im !== 0);
  const squares = roots.map(({ re, im }) => g * g * (re * re + im * im));
  const all = roots.map(({ re, im }, k) => ({
    re: d - (g * re * (1 + c2 / squares[k])) / 2,
    im: (-g * im * (1 - c2 / squares[k])) / 2,
  }));
  return { all, usable: all.filter((_, k) => squares[k] >= Math.abs(c2)) };
}

/** The modified power method, on the last five residuals. */
export function powerEstimator({ r }: ReliableIterate): SpectrumEstimator {
  const recent: Float64Array[] = [r.slice()];
  const isFull = (): boolean => recent.length > KRYLOV_ESTIMATES;
  return {
    afterStep() {
      const copy = isFull() ? recent.shift()! : new Float64Array(r.length);
      copy.set(r);
      recent.push(copy);
    },
    estimate: (ellipse) => (isFull() ? powerEstimates(recent, ellipse) : allUsable([])),
  };
}

/** The Ritz values of four Arnoldi steps from the residual r. It adds the GMRES correction to x. */
function arnoldiEstimates(apply: (v: Float64Array) => Float64Array, r: Float64Array, x: Float64Array): Complex[] {
  const H = zeros(KRYLOV_ESTIMATES + 1, KRYLOV_ESTIMATES);
  const residualNorm = norm(r);
  const V = [r.map((value) => value / residualNorm)];
  let m = 0;
  while (m < V.length && m < KRYLOV_ESTIMATES) {
    const w = apply(V[m]);
    const h = column(H, m);
    for (const [i, v] of V.entries()) {
      h[i] = dot(v, w);
      addScaledInPlace(w, -h[i], v);
    }
    m++;
    const rest = norm(w);
    h[m] = rest;
    if (rest > INVARIANT_SHARE * norm(h)) V.push(w.map((value) => value / rest));
  }

  const residualInBasis = vectorOf(H.rows, (i) => (i === 0 ? residualNorm : 0));
  const correction = fitLastColumn([...indices(m).map((j) => column(H, j)), residualInBasis]);
  for (const [j, coefficient] of correction.entries()) addScaledInPlace(x, coefficient, V[j]);
  return eigenvalues(block(H, 0, m, 0, m));
}

export function arnoldiEstimator(iterate: ReliableIterate): SpectrumEstimator {
  return {
    estimate: () => allUsable(arnoldiEstimates((v) => iterate.timesA(v), iterate.r, iterate.x)),
    correctsIterate: true,
  };
}
