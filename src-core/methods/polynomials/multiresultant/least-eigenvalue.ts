/**
 * The least eigenvalue of M'M by conjugate gradients on the unit sphere: Algorithm 8 of Allgower,
 * Georg and Miranda (1992), with the search of their Remark 9. A step costs one product with M and
 * one with its transpose.
 */
import { addScaledInPlace, dot, norm, scaleInPlace } from '../../../linalg/vector';

/** The paper's ε₁, ε₂ and ε₃. */
const TOLERANCE = { absolute: 1e-14, relative: 1e-8, direction: 1e-14 };
/**
 * The iteration has stalled after this many steps for each unknown, or with a residual above this
 * share of λ.
 */
const STALL = { steps: 5, residual: 0.01 };

/** ax + by. */
const combination = (a: number, x: Float64Array, b: number, y: Float64Array): Float64Array =>
  x.map((value, k) => a * value + b * y[k]);

/**
 * `apply` multiplies by M'M. At least one step is counted. Unless it has `converged`, λ is only an
 * upper bound.
 */
export function leastEigenvalue(
  apply: (u: Float64Array) => Float64Array,
  start: Float64Array,
): { lambda: number; vector: Float64Array; steps: number; converged: boolean } {
  let u: Float64Array = start.slice();
  scaleInPlace(u, 1 / norm(u));
  let Au = apply(u);
  let lambda = dot(u, Au);
  let g = combination(1, Au, -lambda, u);
  let d: Float64Array = g.slice();
  let steps = 0;
  let settled = false;
  while (!settled && steps < STALL.steps * u.length) {
    steps++;
    const length = norm(d);
    settled = length < TOLERANCE.direction;
    if (settled) break;
    const Ad = apply(d);
    // The lesser eigenvector of the 2 × 2 matrix on the plane of u and d.
    const angle = Math.atan2((2 * dot(u, Ad)) / length, dot(d, Ad) / length ** 2 - lambda) / 2;
    const c = Math.cos(angle);
    const s = -Math.sin(angle) / length;
    u = combination(c, u, s, d);
    Au = combination(c, Au, s, Ad);
    const next = dot(u, Au);
    const gradient = combination(1, Au, -next, u);
    addScaledInPlace(d, -dot(d, u), u);
    const beta = (dot(gradient, gradient) - dot(g, gradient)) / dot(g, g);
    d = combination(1, gradient, beta, d);
    settled = Math.abs(next - lambda) < TOLERANCE.absolute + TOLERANCE.relative * Math.abs(next);
    lambda = next;
    g = gradient;
  }
  const converged = settled && norm(g) <= STALL.residual * lambda;
  return { lambda, vector: u, steps, converged };
}
