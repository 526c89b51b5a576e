/** Refuses systems whose solutions are not isolated, on which every eigenvalue method would answer nonsense. */
import { refuse } from '../../../base/errors';
import { counted } from '../../../base/format';
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import { indices } from '../../../linalg/vector';
import { fromTerms, unitExponents, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { Equations, moved, randomComplex, sizeOf } from './equations';

/** Empirical. The starts beyond the first dozen seek curves that keep far from the origin. */
const START_SIZES = [...indices(12).map(() => 1), 10, 30, 100, 300, 1000, 3000];
const SEARCH = { steps: 40, misfit: 1e-14 };
/** Farther out than `near`, a root at infinity fits as well as a true one, and only its singular Jacobian betrays it. */
const REACH = { near: 20, far: 1e5, leastSingularValue: 1e-5 };

export function requireEnoughEquations(polynomials: readonly Multivariate[]): void {
  const zero = polynomials.findIndex(({ terms }) => terms.length === 0);
  if (zero >= 0) {
    refuse(
      'no-solution',
      `Equation ${zero + 1} is zero everywhere, so it has infinitely many solutions. Correct or remove it.`,
      `model.equations.${zero}`,
    );
  }
  const n = polynomials[0].variableCount;
  if (polynomials.length >= n) return;
  refuse(
    'no-solution',
    `With ${counted(polynomials.length, 'equation')} in ${n} variables there are infinitely many solutions, or none. ` +
      'Add an equation, or make a variable a parameter.',
    'model.equations',
  );
}

/** A curve meets a random complex hyperplane, and isolated points do not. Gauss-Newton steps seek the meeting. */
export function shareCurve(polynomials: readonly Multivariate[], random: Random): boolean {
  const { variableCount: n, basis } = polynomials[0];
  if (n < 2) return false;
  const terms = indices(n + 1).map((j) => ({ exponents: unitExponents(n, j - 1), coefficient: randomComplex(random) }));
  const cut = new Equations([...polynomials, fromTerms(n, terms, basis)]);
  for (const startSize of START_SIZES) {
    let x = indices(n).map(() => complex.scale(randomComplex(random), startSize));
    for (let step = 0; step < SEARCH.steps; step++) {
      const { change, length, misfit, leastSingularValue } = cut.newtonStep(x);
      if (
        misfit < SEARCH.misfit &&
        sizeOf(x) < (leastSingularValue > REACH.leastSingularValue ? REACH.far : REACH.near)
      )
        return true;
      // A step far shorter than the misfit has come to rest beside the equations.
      if (!Number.isFinite(length) || length < 1e-3 * misfit) break;
      x = moved(x, change, Math.min(1, startSize / (length * sizeOf(x))));
    }
  }
  return false;
}

export function requireIsolated(polynomials: readonly Multivariate[], random: Random): void {
  if (!shareCurve(polynomials, random)) return;
  refuse(
    'no-solution',
    'The system has infinitely many solutions: its equations share a curve, real or complex, such as a common ' +
      'factor. Divide that out, or add an equation that picks isolated points.',
    'model.equations',
  );
}
