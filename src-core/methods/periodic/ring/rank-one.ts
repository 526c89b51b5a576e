/**
 * A symmetric ring of norm 1 as T + σuu', where T is the tridiagonal matrix of the opened ring and
 * u = e₁ ± eₙ. Björck and Golub, "Eigenproblems for matrices associated with periodic boundary
 * conditions", 1975, section 4b and (5.10)-(5.11).
 */
import { refuse } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import { solveTridiagonalInPlace } from '../../../linalg/band-solve';
import { row } from '../../../linalg/matrix';
import { tridiagonalEigen, tridiagonalEigenvalues } from '../../../linalg/tridiagonal-eigen';
import { EPSILON } from '../../../linalg/types';
import { dot, sum } from '../../../linalg/vector';
import type { Cyclic } from '../../../models/structured/periodic';
import { findRoot } from '../../../numerics/scalar-search';

/** T's eigenvectors then take half a gigabyte. */
const MAX_ORDER = 8000;
/** On a root's distance from its pole. */
const ROOT_TOLERANCE = EPSILON / 100;
/** The poles are known only to rounding: a point closer than this may lie on their wrong side. */
const POLE_MARGIN = 16 * EPSILON;
/** Newton's method ends at a bracket this narrow. */
const FINAL_BRACKET = 8 * EPSILON;
/** Its least step, which carries x past a root that is reached, and so closes the bracket. */
const MIN_NEWTON_STEP = 2 * EPSILON;
/** After so many steps it gives way to bisection. */
const MAX_NEWTON_STEPS = 30;

interface OpenedRing {
  /** T's diagonal, and the entries beside it. */
  d: Float64Array;
  e: Float64Array;
  sigma: number;
  /** The last entry of u. */
  sign: number;
}

function openRing({ a, b }: Cyclic): OpenedRing {
  const last = a.length - 1;
  const sigma = Math.abs(b[last]);
  const d = a.slice();
  d[0] -= sigma;
  d[last] -= sigma;
  return { d, e: b.slice(0, last), sigma, sign: b[last] < 0 ? -1 : 1 };
}

/**
 * A pole without weight, or beside another, is a root already. The others are the poles d, with the
 * weights w.
 */
function deflate(poles: Float64Array, weights: Float64Array): { roots: number[]; d: number[]; w: number[] } {
  const roots: number[] = [];
  const d: number[] = [];
  const w: number[] = [];
  for (let i = 0; i < poles.length; i++) {
    const last = d.length - 1;
    if (weights[i] <= EPSILON ** 2) {
      roots.push(poles[i]);
    } else if (last >= 0 && poles[i] - d[last] <= 2 * EPSILON) {
      roots.push(poles[i]);
      w[last] += weights[i];
    } else {
      d.push(poles[i]);
      w.push(weights[i]);
    }
  }
  return { roots, d, w };
}

/** The root of 1 + Σ wᵢ/(dᵢ - x) above pole k, found as its distance from the nearer pole. */
function secularRoot(d: number[], w: number[], k: number): number {
  /** The secular function at dⱼ + δ, times δ, which removes the pole there. */
  function about(j: number): (delta: number) => number {
    return (delta) => {
      let total = 1;
      for (let i = 0; i < d.length; i++) {
        if (i !== j) total += w[i] / (d[i] - d[j] - delta);
      }
      return total * delta - w[j];
    };
  }

  const fromBelow = about(k);
  if (k === d.length - 1) return d[k] + findRoot(fromBelow, 0, 2 * sum(w), ROOT_TOLERANCE);
  const halfGap = (d[k + 1] - d[k]) / 2;
  if (fromBelow(halfGap) >= 0) return d[k] + findRoot(fromBelow, 0, halfGap, ROOT_TOLERANCE);
  const fromAbove = about(k + 1);
  const isAtMiddle = fromAbove(-halfGap) <= 0;
  return d[k + 1] + (isAtMiddle ? -halfGap : findRoot(fromAbove, -halfGap, 0, ROOT_TOLERANCE));
}

/** What the secular equation needs of T. */
export interface OpenedSpectrum {
  sigma: number;
  /** T's eigenvalues. */
  poles: Float64Array;
  /** The first entry of each of its eigenvectors, and the last one times that of u. */
  firstEntries: Float64Array;
  lastEntries: Float64Array;
}

/**
 * Decomposes T in O(n²) memory, and keeps O(n) of it with the ring. A ring that is too large for
 * that is refused.
 */
export const openedSpectrumOf = keptWith((ring: Cyclic): OpenedSpectrum => {
  const n = ring.a.length;
  if (n > MAX_ORDER) {
    refuse('too-large', 'The ring is too large for rank-one, which holds n² numbers. Use band.', 'options.method');
  }
  const { d, e, sigma, sign } = openRing(ring);
  const { values, vectors } = tridiagonalEigen(d, e);
  const lastEntries = row(vectors, n - 1).map((entry) => sign * entry);
  return { sigma, poles: values, firstEntries: row(vectors, 0), lastEntries };
});

/**
 * All eigenvalues of the ring at a Floquet phase, rising, as the roots of the secular equation.
 * O(n²).
 */
export function secularEigenvalues(
  { sigma, poles, firstEntries, lastEntries }: OpenedSpectrum,
  phase: number,
): Float64Array {
  const weights = lastEntries.map((last, i) => {
    const re = firstEntries[i] + last * Math.cos(phase);
    const im = last * Math.sin(phase);
    return sigma * (re ** 2 + im ** 2);
  });
  const { roots, d, w } = deflate(poles, weights);
  for (let k = 0; k < d.length; k++) roots.push(secularRoot(d, w, k));
  return Float64Array.from(roots).sort();
}

/** ω = 1 + σu'(T - x)⁻¹u and its derivative; null if x is an eigenvalue of T. */
function secularFunction({ d, e, sigma, sign }: OpenedRing, x: number): { omega: number; slope: number } | null {
  const last = d.length - 1;
  const y = new Float64Array(d.length);
  y[0] = 1;
  y[last] = sign;
  const shifted = { below: e.slice(), diagonal: d.map((value) => value - x), above: e.slice() };
  if (!solveTridiagonalInPlace(shifted, y)) return null;
  return { omega: 1 + sigma * (y[0] + sign * y[last]), slope: sigma * dot(y, y) };
}

/**
 * Eigenvalue `index`, by guarded Newton steps on ω between two eigenvalues of T. Each costs O(n),
 * and calls `onStep`.
 */
export function newtonEigenvalue(ring: Cyclic, index: number, onStep: () => void): number {
  const opened = openRing(ring);
  const { d, e, sigma } = opened;
  const [pole, nextPole = Infinity] = tridiagonalEigenvalues(d, e, index, Math.min(2, d.length - index));
  let low = pole + POLE_MARGIN;
  let high = Math.min(nextPole, pole + 2 * sigma) - POLE_MARGIN;
  let x = (low + high) / 2;
  for (let step = 0; high - low > FINAL_BRACKET; step++) {
    onStep();
    const at = secularFunction(opened, x);
    // A point that proves to be a pole stands for the nearer end.
    const isBelowRoot = at ? at.omega < 0 : x - low < high - x;
    if (isBelowRoot) low = x;
    else high = x;
    if (at) x += (isBelowRoot ? 1 : -1) * Math.max(Math.abs(at.omega) / at.slope, MIN_NEWTON_STEP);
    const isInside = x > low && x < high;
    if (!isInside || step > MAX_NEWTON_STEPS) x = (low + high) / 2;
  }
  return (low + high) / 2;
}
