/** Chebyshev iteration for a spectrum in either half-plane. */
import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import { diagonalOf, sparseCombination } from '../../../linalg/operations';
import type { Complex, SparseMatrix } from '../../../linalg/types';
import { sum } from '../../../linalg/vector';
import type { Ellipse } from './ellipse';
import { chebyshevIteration, usesMoments, type ChebyshevSettings, type ChebyshevSolution } from './iteration';

/** @param side 1 for the right half-plane, and -1 for the left. */
function requireUsableSettings(
  { method, ellipse, spectrum, fitEvery, estimatesPerFit }: ChebyshevSettings,
  side: number,
): void {
  if (method === 'chebyshev' && !ellipse && !spectrum) {
    refuseOption('ellipse', 'The method chebyshev needs an ellipse or a spectrum.');
  }
  if (spectrum && (spectrum.length === 0 || spectrum.some(({ re }) => side * re <= 0))) {
    refuseOption('spectrum', 'The spectrum must lie in one half-plane, that of the trace of A.');
  }
  if (ellipse && (side * ellipse.center <= 0 || ellipse.focalSquared >= ellipse.center ** 2)) {
    refuseOption('ellipse', 'The ellipse must lie on the same side of the origin as the spectrum, and not around it.');
  }
  const stepsForMoments = 2 * estimatesPerFit - 1;
  if (usesMoments(method) && fitEvery < stepsForMoments) {
    refuseOption('fitEvery', `fitEvery must be at least ${stepsForMoments} for so many estimates.`);
  }
}

const mirrorPoint = ({ re, im }: Complex): Complex => ({ re: -re, im });
const mirrorEllipse = <Shape extends Ellipse>(ellipse: Shape): Shape => ({
  ...ellipse,
  center: -ellipse.center,
});

/**
 * `chebyshevIteration`, on -A if the trace is negative. Ellipses and estimates, given and returned,
 * are A's own.
 */
export function solveByChebyshev(
  A: SparseMatrix,
  b: Float64Array,
  settings: ChebyshevSettings,
  context: Context,
): ChebyshevSolution {
  const side = sum(diagonalOf(A)) < 0 ? -1 : 1;
  requireUsableSettings(settings, side);
  if (side > 0) return chebyshevIteration(A, b, settings, context);

  const { ellipse, spectrum } = settings;
  const mirrored = {
    ...settings,
    ellipse: ellipse && mirrorEllipse(ellipse),
    spectrum: spectrum?.map(mirrorPoint),
  };
  const negatedB = b.map((value) => -value);
  const solution = chebyshevIteration(sparseCombination([-1, A]), negatedB, mirrored, context);
  return {
    ...solution,
    ellipse: mirrorEllipse(solution.ellipse),
    fits: solution.fits.map((fit) => ({
      ...mirrorEllipse(fit),
      estimates: fit.estimates.map(mirrorPoint),
    })),
  };
}
