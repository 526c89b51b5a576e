/** The ellipses of Chebyshev iteration, with centre d > 0 and foci d ± c (Calvetti, Golub and Reichel, §2 and §3). */
import type { Complex } from '../../linalg/types';
import { findMinimum } from '../../numerics/scalar-search';

export interface Ellipse {
  center: number;
  focalSquared: number;
}

/** The sum of the half-axes of the confocal ellipse through a point. */
export function reach({ center: d, focalSquared: c2 }: Ellipse, { re, im }: Complex): number {
  const [x, y] = c2 >= 0 ? [d - re, im] : [im, d - re];
  const c = Math.sqrt(Math.abs(c2));
  const major = (Math.hypot(x - c, y) + Math.hypot(x + c, y)) / 2;
  return major + Math.sqrt(Math.max(0, (major - c) * (major + c)));
}

export const reachOfOrigin = ({ center: d, focalSquared: c2 }: Ellipse): number => d + Math.sqrt(d * d - c2);

function upperHull(points: Complex[]): Complex[] {
  const hull: Complex[] = [];
  for (const p of points.map(({ re, im }) => ({ re, im: Math.abs(im) })).sort((a, b) => a.re - b.re || a.im - b.im)) {
    while (hull.length > 1) {
      const [a, b] = hull.slice(-2);
      if ((b.re - a.re) * (p.im - a.im) < (b.im - a.im) * (p.re - a.re)) break;
      hull.pop();
    }
    hull.push(p);
  }
  return hull;
}

/** Minimises the largest convergence factor (3.4) by nested searches in d and u, with c² = d²(1 - eᵘ). */
export function fitEllipse(points: Complex[]): Ellipse {
  const hull = upperHull(points);
  const at = (d: number, u: number): Ellipse => ({ center: d, focalSquared: -d * d * Math.expm1(u) });
  const factor = (ellipse: Ellipse): number =>
    hull.reduce((most, p) => Math.max(most, reach(ellipse, p)), 0) / reachOfOrigin(ellipse);
  const best = (d: number): { x: number; value: number } => findMinimum((u) => factor(at(d, u)), -30, 20, 1e-10);
  const low = hull[0].re;
  const high = hull[hull.length - 1].re;
  const d = high * findMinimum((share) => best(share * high).value, Math.max(low / high, 0.5) - 1e-9, 1.5, 1e-10).x;
  return at(d, best(d).x);
}
