import { solveTriangular } from '../../linalg/lu';
import { block, column, fromBlocks, fromColumns, identity, scale, stack, transpose } from '../../linalg/matrix';
import { multiplyVector, transposeTimes } from '../../linalg/product';
import { triangularFactor } from '../../linalg/qr';
import { EPSILON, type Matrix } from '../../linalg/types';
import { allFinite, dot, norm } from '../../linalg/vector';
import { backtrack, stepFrom } from './line-search';

export interface Residuals {
  residual: Float64Array;
  /** Residuals × unknowns. Asked for only at accepted points. */
  jacobian(): Matrix;
}

export interface LeastSquaresOptions<Fit extends Residuals> {
  /** Default 200. */
  maxIterations?: number;
  /** Says that a fit is good enough. */
  isSolved?(fit: Fit): boolean;
  /** Stationary when a step is no longer than this times the length of x. Default 1e-14. */
  stepTolerance?: number;
  onIteration?(iteration: number, value: number): void;
}

export interface LeastSquaresFit<Fit extends Residuals> {
  /** The best point met, and what `evaluate` gave there. */
  x: Float64Array;
  fit: Fit;
  /** ½|r|². */
  value: number;
  /** Those that led to x. */
  iterations: number;
  /** ½|r|² at the start and after each of them. It may rise, but never above its first entry. */
  history: number[];
  /** `stalled`: no more progress, as at a minimum with a residual, at the level of rounding, or at a kink. */
  stop: 'solved' | 'stalled' | 'iterations';
}

/** The constants of section 6 of the paper: η₁, η₂, γ₁, γ₂, ζ, δ, σ, the least β and the first. */
const POOR_RATIO = 0.1;
const GOOD_RATIO = 0.8;
const LOOSEN = 0.1;
const TIGHTEN = 10;
const MEMORY = 0.5;
const SUFFICIENT_DECREASE = 0.1;
const SHRINK = 0.4;
const MIN_DAMPING = 1e-4;
const FIRST_DAMPING = 1e-3;
/** A run that lasts this long has weak directions, which the least β all but freezes. Then it gives way. */
const SLOW = 15;
/** Stalled after this many iterations that lower the best value by less than this share. Empirical. */
const PATIENCE = 12;
const PROGRESS = 1e-12;

/** The d with (J'J + μI)d = -J'r, by QR on the smaller side of J, so that J'J is never formed. */
export function dampedStep(J: Matrix, r: Float64Array, mu: number): Float64Array {
  const size = Math.min(J.rows, J.cols);
  const damping = scale(identity(size), Math.sqrt(mu));
  const right = fromColumns([r.map((entry) => -entry)]);
  if (J.rows < J.cols) {
    const R = triangularFactor(stack(transpose(J), damping));
    return transposeTimes(J, solveTriangular(R, 'upper', solveTriangular(R, 'upper', right, true))).data;
  }
  const R = triangularFactor(
    fromBlocks([
      [J, right],
      [damping, null],
    ]),
  );
  return solveTriangular(block(R, 0, size, 0, size), 'upper', fromColumns([column(R, size).subarray(0, size)])).data;
}

/**
 * Minimises ½|r(x)|², with any numbers of residuals and unknowns. `evaluate` gives null outside its domain, but must not
 * at the start. The damping is β|r| times the identity, so scale unknowns and residuals to about 1.
 *
 * The nonmonotone method with backtracking of Anis, Abdelkader and Mostafa, "Optimization methods for the quadratic
 * eigenvalue assignment problem with bounded feedback controller", 2025, Algorithm 2.1. One QR an iteration.
 */
export function levenbergMarquardt<Fit extends Residuals>(
  evaluate: (x: Float64Array) => Fit | null,
  start: Float64Array,
  options: LeastSquaresOptions<Fit> = {},
): LeastSquaresFit<Fit> {
  const { maxIterations = 200, stepTolerance = 1e-14 } = options;
  const visit = (x: Float64Array): { x: Float64Array; fit: Fit; value: number } | null => {
    const fit = evaluate(x);
    return fit && allFinite(fit.residual) ? { x, fit, value: dot(fit.residual, fit.residual) / 2 } : null;
  };
  const first = visit(start);
  if (!first) throw new Error('The residuals are not defined at the start');
  const history = [first.value];
  let current = first;
  let best = { ...first, iterations: 0 };
  let reference = first.value;
  let weight = 1;
  let beta = FIRST_DAMPING;
  let idle = 0;
  const finish = (stop: LeastSquaresFit<Fit>['stop']): LeastSquaresFit<Fit> => ({
    ...best,
    history: history.slice(0, best.iterations + 1),
    stop,
  });

  while (best.value > 0 && !options.isSolved?.(best.fit)) {
    if (idle >= PATIENCE) return finish('stalled');
    if (history.length > maxIterations) return finish('iterations');
    const { x, fit } = current;
    const J = fit.jacobian();
    if (!allFinite(J.data)) return finish('stalled');
    const d = dampedStep(J, fit.residual, beta * norm(fit.residual));
    if (norm(d) <= stepTolerance * norm(x)) return finish('stalled');
    const change = multiplyVector(J, d);
    const slope = dot(fit.residual, change);
    const full = visit(stepFrom(x, 1, d));
    const ratio = full ? (reference - full.value) / Math.abs(slope + dot(change, change) / 2) : -Infinity;
    const attempt = (step: number): typeof full => (step === 1 ? full : visit(stepFrom(x, step, d)));
    const next = ratio >= POOR_RATIO ? full : backtrack(attempt, reference, slope, SHRINK, SUFFICIENT_DECREASE);
    if (!next) return finish('stalled');

    if (!(ratio > POOR_RATIO)) beta *= TIGHTEN;
    else if (ratio >= GOOD_RATIO) beta = Math.max(LOOSEN * beta, history.length > SLOW ? EPSILON : MIN_DAMPING);
    reference = (MEMORY * weight * reference + next.value) / (MEMORY * weight + 1);
    weight = MEMORY * weight + 1;
    idle = next.value < (1 - PROGRESS) * best.value ? 0 : idle + 1;
    current = next;
    if (next.value < best.value) best = { ...next, iterations: history.length };
    history.push(next.value);
    options.onIteration?.(history.length - 1, next.value);
  }
  return finish('solved');
}
