/**
 * The ellipses of Chebyshev iteration, with centre d > 0 and foci d ± c (Calvetti, Golub and
 * Reichel, sections 2 and 3).
 */
import type { Complex } from '../../../linalg/types';
import { findMinimum } from '../../../numerics/scalar-search';

/**
 * The best ellipse is sought with c² = d²(1 - eᵘ) for u in this range: from foci that nearly reach
 * 0 to far imaginary ones.
 */
const U_RANGE = { low: -30, high: 20 };
/** Its centre is sought in this range, as a share of the largest real part. */
const CENTER_RANGE = { low: 0.5, high: 1.5 };
/** That range begins this much lower, so that its end can be reached. */
const CENTER_MARGIN = 1e-9;
const SEARCH_TOLERANCE = 1e-10;

/** It stands for all ellipses with its foci. */
export interface Ellipse {
  /** d. */
  center: number;
  /** c², which is negative if the foci lie above and below the centre. */
  focalSquared: number;
}

/**
 * The sum of the half-axes of the confocal ellipse through a point. Over the origin's, it is the
 * factor of convergence there.
 */
export function axisSum({ center: d, focalSquared: c2 }: Ellipse, { re, im }: Complex): number {
  const along = c2 >= 0 ? d - re : im;
  const across = c2 >= 0 ? im : d - re;
  const c = Math.sqrt(Math.abs(c2));
  const major = (Math.hypot(along - c, across) + Math.hypot(along + c, across)) / 2;
  return major + Math.sqrt(Math.max(0, (major - c) * (major + c)));
}

export function axisSumAtOrigin({ center: d, focalSquared: c2 }: Ellipse): number {
  return d + Math.sqrt(d * d - c2);
}

/** αₙ of the iteration, given αₙ₋₁. The other coefficient is βₙ = dαₙ - 1. */
export function stepLength({ center: d, focalSquared: c2 }: Ellipse, n: number, previous: number): number {
  if (n === 0) return 1 / d;
  if (n === 1) return (2 * d) / (2 * d * d - c2);
  return 1 / (d - (c2 * previous) / 4);
}

function turnsRight(a: Complex, b: Complex, next: Complex): boolean {
  return (b.re - a.re) * (next.im - a.im) < (b.im - a.im) * (next.re - a.re);
}

/** Of the points and their conjugates, from left to right. */
function upperHull(points: Complex[]): Complex[] {
  const upper = points.map(({ re, im }) => ({ re, im: Math.abs(im) }));
  upper.sort((a, b) => a.re - b.re || a.im - b.im);
  const hull: Complex[] = [];
  for (const point of upper) {
    while (hull.length > 1 && !turnsRight(hull.at(-2)!, hull.at(-1)!, point)) hull.pop();
    hull.push(point);
  }
  return hull;
}

/**
 * The ellipse with the least worst factor of convergence (3.4) at points of the right half-plane,
 * by nested searches.
 */
export function fitEllipse(points: Complex[]): Ellipse {
  const hull = upperHull(points);
  const ellipseAt = (d: number, u: number): Ellipse => ({
    center: d,
    focalSquared: -d * d * Math.expm1(u),
  });

  function worstFactor(ellipse: Ellipse): number {
    const largest = hull.reduce((most, point) => Math.max(most, axisSum(ellipse, point)), 0);
    return largest / axisSumAtOrigin(ellipse);
  }

  function bestFoci(d: number): { x: number; value: number } {
    return findMinimum((u) => worstFactor(ellipseAt(d, u)), U_RANGE.low, U_RANGE.high, SEARCH_TOLERANCE);
  }

  const leftmost = hull[0].re;
  const rightmost = hull.at(-1)!.re;
  const lowestShare = Math.max(leftmost / rightmost, CENTER_RANGE.low) - CENTER_MARGIN;
  const best = findMinimum(
    (share) => bestFoci(share * rightmost).value,
    lowestShare,
    CENTER_RANGE.high,
    SEARCH_TOLERANCE,
  );
  const d = rightmost * best.x;
  return ellipseAt(d, bestFoci(d).x);
}

/**
 * The half-axes of the least confocal ellipse that holds those of the points at which the iteration
 * converges.
 */
export function enclosingAxes(ellipse: Ellipse, points: Complex[]): { real: number; imaginary: number } {
  const c2 = ellipse.focalSquared;
  const atOrigin = axisSum(ellipse, { re: 0, im: 0 });
  const converging = points.map((point) => axisSum(ellipse, point)).filter((value) => value < atOrigin);
  const w = converging.reduce((most, value) => Math.max(most, value), Math.sqrt(Math.abs(c2)));
  return { real: (w + c2 / w) / 2, imaginary: (w - c2 / w) / 2 };
}
