/** A symmetric ring of norm 1 as T + σuu', with T tridiagonal (Björck and Golub, §4b and (5.10)-(5.11)). */
import { refuse } from '../../../base/errors';
import { lapack } from '../../../linalg/lapack/call';
import { tridiagonalEigen, tridiagonalEigenvalues } from '../../../linalg/tridiagonal-eigen';
import { EPSILON } from '../../../linalg/types';
import { dot, sum } from '../../../linalg/vector';
import type { Cyclic } from '../../../models/structured/periodic';
import { findRoot } from '../../../numerics/scalar-search';

function split({ a, b }: Cyclic): { d: Float64Array; e: Float64Array; sigma: number; sign: number; n: number } {
  const n = a.length;
  const d = a.slice();
  const sigma = Math.abs(b[n - 1]);
  d[0] -= sigma;
  d[n - 1] -= sigma;
  return { d, e: b.slice(0, n - 1), sigma, sign: b[n - 1] < 0 ? -1 : 1, n };
}

/** The roots of 1 + Σ w_i / (d_i - x), each as its distance from the nearer pole, after deflation. O(n²). */
function secularRoots(poles: Float64Array, weights: Float64Array): Float64Array {
  const [roots, d, w]: number[][] = [[], [], []];
  poles.forEach((pole, i) => {
    if (weights[i] <= EPSILON ** 2) roots.push(pole);
    else if (d.length && pole - d[d.length - 1] <= 2 * EPSILON) {
      roots.push(pole);
      w[w.length - 1] += weights[i];
    } else {
      d.push(pole);
      w.push(weights[i]);
    }
  });
  /** The secular function at d_k + δ, times δ, which removes the pole there. */
  const near =
    (k: number) =>
    (delta: number): number => {
      let total = 1;
      for (let i = 0; i < d.length; i++) if (i !== k) total += w[i] / (d[i] - d[k] - delta);
      return total * delta - w[k];
    };
  d.forEach((pole, k) => {
    const isLast = k === d.length - 1;
    const half = isLast ? 2 * sum(w) : (d[k + 1] - pole) / 2;
    if (isLast || near(k)(half) >= 0) roots.push(pole + findRoot(near(k), 0, half, EPSILON / 100));
    else roots.push(d[k + 1] + (near(k + 1)(-half) <= 0 ? -half : findRoot(near(k + 1), -half, 0, EPSILON / 100)));
  });
  return Float64Array.from(roots).sort();
}

/** Decomposes T once; `at` then gives all eigenvalues for a Floquet phase. */
export function rankOneSpectrum(ring: Cyclic): { sigma: number; poles: Float64Array; at(phase: number): Float64Array } {
  const { d, e, sigma, sign, n } = split(ring);
  if (n > 8000)
    refuse('too-large', 'The ring is too large for rank-one, which holds n² numbers. Use band.', 'options.method');
  const { values: poles, vectors } = tridiagonalEigen(d, e);
  const Q = vectors.data;
  const weight = (i: number, phase: number): number => {
    const end = sign * Q[i * n + n - 1];
    return sigma * ((Q[i * n] + end * Math.cos(phase)) ** 2 + (end * Math.sin(phase)) ** 2);
  };
  return {
    sigma,
    poles,
    at: (phase) =>
      secularRoots(
        poles,
        poles.map((_, i) => weight(i, phase)),
      ),
  };
}

/** One eigenvalue by guarded Newton steps on ω = 1 + σu'(T - x)⁻¹u, in O(n) each. `tally` is called at each solve. */
export function newtonEigenvalue(ring: Cyclic, index: number, tally: () => void): number {
  const { d, e, sigma, sign, n } = split(ring);
  const ends = tridiagonalEigenvalues(d, e, index, Math.min(2, n - index));
  // The ends are poles of ω, known only to rounding: a point closer than this may lie on their wrong side.
  const margin = 16 * EPSILON;
  let low = ends[0] + margin;
  let high = Math.min(index + 1 < n ? ends[1] : Infinity, ends[0] + 2 * sigma) - margin;
  let x = (low + high) / 2;
  for (let step = 0; high - low > 8 * EPSILON; step++) {
    tally();
    const y = new Float64Array(n);
    y[0] = 1;
    y[n - 1] = sign;
    if (
      lapack(
        'dgtsv',
        n,
        1,
        e.slice(),
        d.map((value) => value - x),
        e.slice(),
        y,
        n,
      ) > 0
    ) {
      if (x - low < high - x) low = x;
      else high = x;
      x = (low + high) / 2;
      continue;
    }
    const omega = 1 + sigma * (y[0] + sign * y[n - 1]);
    if (omega < 0) low = x;
    else high = x;
    // A least step carries x past a root that is reached, which closes the bracket.
    x += (omega < 0 ? 1 : -1) * Math.max(Math.abs(omega) / (sigma * dot(y, y)), 2 * EPSILON);
    if (!(x > low && x < high) || step > 30) x = (low + high) / 2;
  }
  return (low + high) / 2;
}
