/** Adaptive Chebyshev iteration, for a spectrum in the right half-plane. */
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { sparseCombination, transposed } from '../../../linalg/operations';
import { forEachEntry } from '../../../linalg/sparse/matrix';
import type { Complex, SparseMatrix } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import { axisSum, axisSumAtOrigin, fitEllipse, stepLength, type Ellipse } from './ellipse';
import {
  arnoldiEstimator,
  KRYLOV_ESTIMATES,
  momentEstimator,
  powerEstimator,
  type SpectrumEstimator,
} from './estimators';
import { ReliableIterate } from './reliable-iterate';

/**
 * A residual that has grown by this factor since the restart calls for a new ellipse, whatever the
 * limit on fits.
 */
const REFIT_GROWTH = 100;
/**
 * One that has grown by this factor over the best has lost too many digits, and the iteration goes
 * back to the best.
 */
const RETREAT_GROWTH = 1e10;
const MAX_RETREATS = 2;
/**
 * An estimate up to this multiple of the spectrum's right bound is moved onto the bound; one beyond
 * it is dropped.
 */
const RIGHT_BOUND_SLACK = 1.05;

export type ChebyshevMethod =
  'chebyshev' | 'chebyshev-moments' | 'chebyshev-shifted-moments' | 'chebyshev-power' | 'chebyshev-arnoldi';

export interface ChebyshevSettings {
  method: ChebyshevMethod;
  /** On |b - Ax| / |b|. */
  tolerance: number;
  maxIterations: number;
  /** For the moment methods. */
  estimatesPerFit: number;
  /** The steps between two fits of the ellipse. */
  fitEvery: number;
  maxFits: number;
  /** The first ellipse. */
  ellipse?: Ellipse;
  /** Points to which the first ellipse is fitted, unless that is given. */
  spectrum?: Complex[];
}

export interface EllipseFit extends Ellipse {
  /** The step after which it was made. */
  iteration: number;
  estimates: Complex[];
}

export interface ChebyshevRun {
  iterations: number;
  /** The relative residual at the start and after each step. */
  history: number[];
  /** With A. */
  products: number;
  /** The last. */
  ellipse: Ellipse;
  fits: EllipseFit[];
}

export interface ChebyshevSolution extends ChebyshevRun {
  x: Float64Array;
}

/**
 * The eigenvalues have real parts from `left` to `right`, and imaginary ones up to `height` in
 * size.
 */
interface SpectrumBounds {
  left: number;
  right: number;
  height: number;
}

export function usesMoments(method: ChebyshevMethod): boolean {
  return method === 'chebyshev-moments' || method === 'chebyshev-shifted-moments';
}

function refuseDivergence(): never {
  refuse(
    'not-converged',
    'The iteration diverges: it does not converge unless the spectrum lies in one half-plane and the ellipse holds it. Use the method direct.',
    'options.method',
  );
}

function refuseSlow(maxIterations: number): never {
  refuse(
    'not-converged',
    `The iteration does not converge in ${maxIterations} steps. Allow more, or use the method direct.`,
    'options.maxIterations',
  );
}

/** By Gershgorin's discs of the symmetric and the skew part. `rows` is A'. */
function spectrumBounds(A: SparseMatrix, rows: SparseMatrix): SpectrumBounds {
  const centers = new Float64Array(A.rows);
  const radii = new Float64Array(A.rows);
  const skewRadii = new Float64Array(A.rows);
  forEachEntry(sparseCombination([0.5, A], [0.5, rows]), (i, j, value) => {
    if (i === j) centers[i] = value;
    else radii[i] += Math.abs(value);
  });
  forEachEntry(sparseCombination([0.5, A], [-0.5, rows]), (i, _, value) => {
    skewRadii[i] += Math.abs(value);
  });
  return {
    left: Math.max(0, minimum(centers.map((center, i) => center - radii[i]))),
    right: maximum(centers.map((center, i) => center + radii[i])),
    height: maximum(skewRadii),
  };
}

function firstEllipse({ ellipse, spectrum }: ChebyshevSettings, { left, right }: SpectrumBounds): Ellipse {
  if (ellipse) return ellipse;
  return spectrum ? fitEllipse(spectrum) : { center: (left + right) / 2, focalSquared: 0 };
}

/** Plain `chebyshev` has none. */
function estimatorFor(
  { method, estimatesPerFit }: ChebyshevSettings,
  iterate: ReliableIterate,
): SpectrumEstimator | undefined {
  if (usesMoments(method)) return momentEstimator(iterate, estimatesPerFit, method === 'chebyshev-shifted-moments');
  if (method === 'chebyshev-power') return powerEstimator(iterate);
  return method === 'chebyshev-arnoldi' ? arnoldiEstimator(iterate) : undefined;
}

/**
 * The estimates within the bounds, or nearly so and moved onto them. One at which the iteration
 * would diverge is believed only if the residual has stopped falling.
 */
function credibleEstimates(
  estimates: Complex[],
  bounds: SpectrumBounds,
  ellipse: Ellipse,
  isStagnating: boolean,
): Complex[] {
  return estimates
    .filter(({ re }) => re > bounds.left && re <= RIGHT_BOUND_SLACK * bounds.right)
    .map(({ re, im }) => ({
      re: Math.min(re, bounds.right),
      im: Math.min(Math.abs(im), bounds.height),
    }))
    .filter((point) => isStagnating || axisSum(ellipse, point) < axisSumAtOrigin(ellipse));
}

/** The recurrence on one ellipse, from one restart to the next. */
class Cycle {
  steps = 0;
  private alpha = 0;

  /** @param length The steps after which a new fit is due. */
  constructor(
    readonly ellipse: Ellipse,
    readonly firstResidual: number,
    readonly length: number,
  ) {}

  advance(iterate: ReliableIterate): void {
    this.alpha = stepLength(this.ellipse, this.steps, this.alpha);
    const beta = this.steps === 0 ? 0 : this.ellipse.center * this.alpha - 1;
    iterate.step(this.alpha, beta);
    this.steps++;
  }
}

/**
 * Needs: a spectrum in the right half-plane.
 * Returns: an x whose true relative residual is within the tolerance.
 * Fails: it refuses when it diverges, runs out of steps, or meets the rounding of Ax above the
 * tolerance.
 * Method: the Chebyshev recurrence on an ellipse. All methods but plain `chebyshev` estimate
 * eigenvalues from the residuals, fit the ellipse to all estimates so far, and restart.
 * Reference: Calvetti, Golub and Reichel, "Adaptive Chebyshev iterative methods for nonsymmetric
 * linear systems based on modified moments", 1992.
 * Cost: one product with A a step, and a few vectors of memory.
 */
export function chebyshevIteration(
  A: SparseMatrix,
  b: Float64Array,
  settings: ChebyshevSettings,
  { progress }: Context,
): ChebyshevSolution {
  const { method, tolerance, maxIterations, fitEvery, maxFits } = settings;
  const rows = transposed(A);
  const bounds = spectrumBounds(A, rows);
  if (!(bounds.right > 0)) refuseDivergence();

  const knownSpectrum = [...(settings.spectrum ?? [{ re: bounds.right, im: 0 }])];
  const minCycleLength = Math.max(KRYLOV_ESTIMATES, 2 * settings.estimatesPerFit - 1);
  const fits: EllipseFit[] = [];
  const iterate = new ReliableIterate(A, rows, b);
  const estimator = estimatorFor(settings, iterate);
  let cycle = new Cycle(firstEllipse(settings, bounds), 1, fitEvery);
  let retreats = 0;

  function refitEllipse(source: SpectrumEstimator): Ellipse {
    const { all, usable } = source.estimate(cycle.ellipse);
    const isStagnating = iterate.residual > cycle.firstResidual / 2;
    knownSpectrum.push(...credibleEstimates(usable, bounds, cycle.ellipse, isStagnating));
    const ellipse = fitEllipse(knownSpectrum);
    fits.push({ iteration: iterate.steps, estimates: all, ...ellipse });
    return ellipse;
  }

  /** Begins a new cycle if one is due, or if the residual has grown. */
  function adapt(source: SpectrumEstimator, mustRetreat: boolean): void {
    source.afterStep?.(cycle.steps);
    const hasGrown = iterate.residual > REFIT_GROWTH * cycle.firstResidual;
    const isDue = cycle.steps >= cycle.length && fits.length < maxFits;
    const shouldRefit = cycle.steps >= minCycleLength && (hasGrown || isDue);
    if (!mustRetreat && !shouldRefit) return;

    const ellipse = refitEllipse(source);
    if (mustRetreat) iterate.retreat();
    if (mustRetreat || source.correctsIterate) iterate.refreshResidual();
    source.afterRestart?.();
    // The moments came from before the growth, so the next ones, which show its cause, are used as
    // soon as they are in.
    cycle = new Cycle(ellipse, iterate.residual, hasGrown && usesMoments(method) ? minCycleLength : fitEvery);
  }

  const isZero = iterate.residual === 0;
  while (!isZero) {
    if (iterate.steps >= maxIterations) refuseSlow(maxIterations);
    progress(Math.max(0, Math.log(iterate.bestResidual) / Math.log(tolerance)), 'Iterating');
    cycle.advance(iterate);
    if (iterate.hasConverged(tolerance)) break;

    const mustRetreat = !(iterate.residual < RETREAT_GROWTH * iterate.bestResidual);
    if (mustRetreat) retreats++;
    if (!Number.isFinite(iterate.residual) || retreats > (estimator ? MAX_RETREATS : 0)) refuseDivergence();
    if (estimator) adapt(estimator, mustRetreat);
  }
  const { total: x, steps: iterations, history, products } = iterate;
  return { x, iterations, history, products, ellipse: cycle.ellipse, fits };
}
