/** Adaptive Chebyshev iteration for a spectrum in the right half-plane (Calvetti, Golub and Reichel). */
import { refuse } from '../../../errors';
import { sparseCombination } from '../../../linalg/operations';
import { forEachEntry, fromTriplets, toTriplets } from '../../../linalg/sparse/matrix';
import type { Complex, SparseMatrix } from '../../../linalg/types';
import { dot, maximum, minimum, norm } from '../../../linalg/vector';
import type { Context } from '../../analysis';
import { times } from '../band';
import { fitEllipse, reach, reachOfOrigin, type Ellipse } from './ellipse';
import { arnoldiEstimates, momentEstimates, powerEstimates, stepLength } from './estimates';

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
function spectrumBox(A: SparseMatrix, transposed: SparseMatrix): { low: number; high: number; height: number } {
  const [centre, radius, skew] = [0, 1, 2].map(() => new Float64Array(A.rows));
  forEachEntry(sparseCombination([0.5, A], [0.5, transposed]), (i, j, value) => {
    if (i === j) centre[i] = value;
    else radius[i] += Math.abs(value);
  });
  forEachEntry(sparseCombination([0.5, A], [-0.5, transposed]), (i, _, value) => {
    skew[i] += Math.abs(value);
  });
  return {
    low: Math.max(0, minimum(centre.map((value, i) => value - radius[i]))),
    high: maximum(centre.map((value, i) => value + radius[i])),
    height: maximum(skew),
  };
}

/** r = b - Ax from A's rows; returns |r|². */
function residual(
  { columnStarts, rowIndices, values }: SparseMatrix,
  b: Float64Array,
  x: Float64Array,
  r: Float64Array,
): number {
  let squares = 0;
  for (let i = 0, p = 0; i < b.length; i++) {
    let total = b[i];
    for (const end = columnStarts[i + 1]; p < end; p++) total -= values[p] * x[rowIndices[p]];
    r[i] = total;
    squares += total * total;
  }
  return squares;
}

function advance(x: Float64Array, step: Float64Array, r: Float64Array, alpha: number, beta: number): void {
  for (let i = 0; i < x.length; i++) x[i] += step[i] = alpha * r[i] + beta * step[i];
}

export function chebyshev(A: SparseMatrix, b: Float64Array, settings: Settings, { progress }: Context): Iteration {
  const { method, tolerance, maxIterations, maxFits } = settings;
  const { i, j, values } = toTriplets(A);
  const rows = fromTriplets(A.rows, A.rows, { i: j, j: i, values });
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
  const [x, step, best] = [0, 1, 2].map(() => new Float64Array(b.length));
  const [r, start, length, usesMoments, shortest] = [
    b.slice(),
    b.slice(),
    norm(b),
    method.includes('moments'),
    Math.max(4, 2 * settings.estimatesPerFit - 1),
  ];
  const history = [length ? 1 : 0];
  const fits: Iteration['fits'] = [];
  let [now, atRestart, least, n, alpha, products, retreats, due] = [history[0], 1, 1, 0, 0, 0, 0, settings.fitEvery];
  let moments = [dot(b, b)];
  const recent: Float64Array[] = [b.slice()];
  const measure = (): number => {
    products++;
    return Math.sqrt(residual(rows, b, x, r)) / length;
  };
  while (!(now <= tolerance)) {
    if (history.length > maxIterations)
      refuse(
        'not-converged',
        `The iteration does not converge in ${maxIterations} steps. Allow more, or use the method direct.`,
        'options.maxIterations',
      );
    progress(Math.max(0, Math.log(least) / Math.log(tolerance)), 'Iterating');
    alpha = stepLength(ellipse, n, alpha);
    advance(x, step, r, alpha, n++ ? ellipse.center * alpha - 1 : 0);
    history.push((now = measure()));
    if (now <= tolerance) break;
    if (now < least / 2) {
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
              return times(A, v);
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
  return { x, iterations: history.length - 1, history, products, ellipse, fits };
}
