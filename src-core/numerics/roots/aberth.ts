/**
 * Improves all roots of a real polynomial f together, given only f'/f. Each takes Newton's step on
 * f divided by the other roots' factors, so no two converge to one simple root. Aberth, "Iteration
 * methods for finding all zeros of a polynomial simultaneously", 1973. Cubic convergence at a
 * simple root, linear at a multiple one; O(n²) a sweep.
 */
import * as complex from '../../linalg/complex';
import { EPSILON, type Complex } from '../../linalg/types';
import { indices } from '../../linalg/vector';

/** f'(s)/f(s), or null where f(s) cannot be told from 0. */
export type LogDerivative = (s: Complex) => Complex | null;

/** Σ 1/(s - root), over the roots that are not s itself. */
export function sumOfReciprocals(s: Complex, roots: readonly Complex[]): Complex {
  let re = 0;
  let im = 0;
  for (const root of roots) {
    const x = s.re - root.re;
    const y = s.im - root.im;
    const square = x * x + y * y;
    if (square === 0) continue;
    re += x / square;
    im -= y / square;
  }
  return { re, im };
}

/** Makes each root real, or the exact conjugate of another, whichever moves it less. */
export function withConjugateSymmetry(given: readonly Complex[]): Complex[] {
  const roots = [...given];
  const waiting = indices(roots.length).sort((a, b) => Math.abs(given[a].im) - Math.abs(given[b].im));
  while (waiting.length > 0) {
    const k = waiting.pop()!;
    const mirror = complex.conjugate(given[k]);
    let partner = k;
    for (const other of waiting)
      if (complex.distance(given[other], mirror) < complex.distance(given[partner], mirror)) partner = other;
    roots[k] = complex.scale(complex.add(given[k], complex.conjugate(given[partner])), 0.5);
    if (partner === k) continue;
    roots[partner] = complex.conjugate(roots[k]);
    waiting.splice(waiting.indexOf(partner), 1);
  }
  return roots;
}

/** Real steps never leave the real axis, so every few sweeps a step is turned a little. */
const TURN_EVERY = 4;
const TURN = complex.polar(1, 0.6);

/** The roots keep their order. Unless `settled`, some are only the last iterate of `maxSweeps`. */
export function refineRoots(
  starts: readonly Complex[],
  logDerivative: LogDerivative,
  maxSweeps: number,
): { roots: Complex[]; settled: boolean } {
  const roots = [...starts];
  let moving = indices(roots.length);
  for (let sweep = 1; sweep <= maxSweeps && moving.length > 0; sweep++) {
    moving = moving.filter((k) => {
      const slope = logDerivative(roots[k]);
      if (!slope) return false;
      const step = complex.divide(complex.of(1), complex.subtract(slope, sumOfReciprocals(roots[k], roots)));
      if (!Number.isFinite(complex.abs(step))) return false;
      roots[k] = complex.subtract(roots[k], sweep % TURN_EVERY === 0 ? complex.multiply(step, TURN) : step);
      return complex.abs(step) > 2 * EPSILON * complex.abs(roots[k]);
    });
  }
  return { roots: withConjugateSymmetry(roots), settled: moving.length === 0 };
}
