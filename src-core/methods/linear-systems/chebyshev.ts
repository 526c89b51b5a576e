/**
 * Adaptive Chebyshev iteration for a spectrum in the right half-plane (Calvetti, Golub and Reichel). A step costs one
 * product with A. If A is far from normal, the iteration amplifies the rounding in b - Ax and would stall; so x is set
 * aside from time to time, and the same recurrence goes on for its small correction (Sleijpen and van der Vorst,
 * "Reliable updated residuals in hybrid Bi-CG methods", 1996).
 */
import type { Context } from '../../base/context';
import { refuse } from '../../base/errors';
import { applyToVector, sparseCombination, transposed } from '../../linalg/operations';
import { forEachEntry } from '../../linalg/sparse/matrix';
import type { Complex, SparseMatrix } from '../../linalg/types';
import { addScaledInPlace, dot, maximum, minimum, norm } from '../../linalg/vector';
import { fitEllipse, reach, reachOfOrigin, type Ellipse } from './ellipse';
import { arnoldiEstimates, momentEstimates, powerEstimates, stepLength } from './estimates';
import { iterationVectors } from './vectors';

/** The fall of the residual after which x is set aside: by then x is nearly final, and rounding has not yet told. */
const SETTLED = 1e-5;

export interface Iteration {
  x: Float64Array;
  iterations: number;
  history: number[];
  products: number;
  ellipse: Ellipse;
  fits: (Ellipse & { iteration: number; estimates: Complex[] })[];
}
interface Settings {
  method: string;
  tolerance: number;
  maxIterations: number;
  estimatesPerFit: number;
  fitEvery: number;
  maxFits: number;
  ellipse?: Ellipse;
  spectrum?: Complex[];
}

/** Bounds on the real and imaginary parts of the eigenvalues, from the symmetric and skew parts. */
function spectrumBox(A: SparseMatrix, rows: SparseMatrix): { low: number; high: number; height: number } {
  const [centre, radius, skew] = [0, 1, 2].map(() => new Float64Array(A.rows));
  forEachEntry(sparseCombination([0.5, A], [0.5, rows]), (i, j, value) => {
    if (i === j) centre[i] = value;
    else radius[i] += Math.abs(value);
  });
  forEachEntry(sparseCombination([0.5, A], [-0.5, rows]), (i, _, value) => {
    skew[i] += Math.abs(value);
  });
  return {
    low: Math.max(0, minimum(centre.map((value, i) => value - radius[i]))),
    high: maximum(centre.map((value, i) => value + radius[i])),
    height: maximum(skew),
  };
}

export function chebyshev(A: SparseMatrix, b: Float64Array, settings: Settings, { progress }: Context): Iteration {
  const { method, tolerance, maxIterations, maxFits } = settings;
  const rows = transposed(A);
  const { low, high, height } = spectrumBox(A, rows);
  const diverge = (): never =>
    refuse(
      'not-converged',
      'The iteration diverges: it does not converge unless the spectrum lies in one half-plane and the ellipse holds it. Use the method direct.',
      'options.method',
    );
  if (!(high > 0)) diverge();
  const known = [...(settings.spectrum ?? [{ re: high, im: 0 }])];
  let ellipse =
    settings.ellipse ?? (settings.spectrum ? fitEllipse(known) : { center: (low + high) / 2, focalSquared: 0 });
  const { b: rest, x, r, updateResidual, advance } = iterationVectors(rows);
  // The answer is settled + x, and rest is what settled leaves of b.
  const settled = new Float64Array(b.length);
  const best = new Float64Array(b.length);
  const start = b.slice();
  const length = norm(b);
  const usesMoments = method.includes('moments');
  const shortest = Math.max(4, 2 * settings.estimatesPerFit - 1);
  rest.set(b);
  r.set(b);
  const history = [length ? 1 : 0];
  const fits: Iteration['fits'] = [];
  let now = history[0];
  let atRestart = 1;
  let least = 1;
  let n = 0;
  let alpha = 0;
  let products = 0;
  let retreats = 0;
  let due = settings.fitEvery;
  let moments = [dot(b, b)];
  const recent: Float64Array[] = [b.slice()];
  let atSettling = 1;
  let confirmed = Infinity;
  const measure = (): number => {
    products++;
    return updateResidual() / length;
  };
  const settle = (): void => {
    addScaledInPlace(settled, 1, x);
    rest.set(r);
    x.fill(0);
    best.fill(0);
    atSettling = least = now;
  };
  /** The true residual of the whole answer, from which the iteration goes on if it must. */
  const confirm = (): void => {
    if (atSettling < 1) {
      addScaledInPlace(x, 1, settled);
      settled.fill(0);
      rest.set(b);
      history[history.length - 1] = now = measure();
      if (now > tolerance && now > 0.9 * confirmed)
        refuse(
          'not-converged',
          `The iteration does not converge below a residual of ${now.toExponential(1)}, which is the rounding error of Ax. Raise the tolerance.`,
          'options.tolerance',
        );
      confirmed = now;
    }
    settle();
  };
  while (length) {
    if (history.length > maxIterations)
      refuse(
        'not-converged',
        `The iteration does not converge in ${maxIterations} steps. Allow more, or use the method direct.`,
        'options.maxIterations',
      );
    progress(Math.max(0, Math.log(least) / Math.log(tolerance)), 'Iterating');
    alpha = stepLength(ellipse, n, alpha);
    advance(alpha, n++ ? ellipse.center * alpha - 1 : 0);
    history.push((now = measure()));
    // After a failed confirmation, aim lower, to leave room for the rounding of Ax.
    if (now <= (confirmed < Infinity ? tolerance / 4 : tolerance)) {
      confirm();
      if (now <= tolerance) break;
    } else if (now < SETTLED * atSettling) settle();
    else if (now < least / 2) {
      least = now;
      best.set(x);
    }
    const lost = !(now < 1e10 * least);
    if (!Number.isFinite(now) || (lost && (method === 'chebyshev' || ++retreats === 3))) diverge();
    if (method === 'chebyshev') continue;
    if (usesMoments && n < 2 * settings.estimatesPerFit) moments.push(dot(r, start));
    if (method === 'chebyshev-power') {
      const room = recent.length < 5 ? new Float64Array(r.length) : recent.shift()!;
      room.set(r);
      recent.push(room);
    }
    const grown = now > 100 * atRestart;
    if (!lost && !(n >= shortest && (grown || (n >= due && fits.length < maxFits)))) continue;
    const power = method === 'chebyshev-power' && recent.length === 5 ? powerEstimates(recent, ellipse) : undefined;
    const estimates = usesMoments
      ? momentEstimates(moments, ellipse, method.includes('shifted'))
      : method === 'chebyshev-arnoldi'
        ? arnoldiEstimates(
            (v) => {
              products++;
              return applyToVector(A, v);
            },
            r,
            x,
          )
        : (power?.estimates ?? []);
    for (const { re, im } of power?.usable ?? estimates) {
      const kept = { re: Math.min(re, high), im: Math.min(Math.abs(im), height) };
      if (re > low && re <= 1.05 * high && (now > atRestart / 2 || reach(ellipse, kept) < reachOfOrigin(ellipse)))
        known.push(kept);
    }
    ellipse = fitEllipse(known);
    fits.push({ iteration: history.length - 1, estimates, ...ellipse });
    if (lost) x.set(best);
    if (lost || method === 'chebyshev-arnoldi') history[history.length - 1] = now = measure();
    start.set(r);
    [n, atRestart, moments, due] = [0, now, [dot(r, r)], grown && usesMoments ? shortest : settings.fitEvery];
  }
  return { x: settled, iterations: history.length - 1, history, products, ellipse, fits };
}
