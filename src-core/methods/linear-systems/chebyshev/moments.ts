/**
 * Eigenvalue estimates from the modified moments rₗ'r₀ of Chebyshev iteration (Calvetti, Golub and
 * Reichel, sections 5 and 6). All of it works with A/d, so that the ellipse has the centre 1.
 */
import { eigenvalues } from '../../../linalg/eigen';
import { matrixOf } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import { allFinite, dot, norm, vectorOf } from '../../../linalg/vector';
import { axisSumAtOrigin, stepLength, type Ellipse } from './ellipse';

/**
 * A mixed moment below this share of the terms that it is summed from is rounding: the spectrum is
 * used up.
 */
const BREAKDOWN_SHARE = 1e-11;

/** λpₗ = upₗ pₗ₊₁ + pₗ + downₗ pₗ₋₁, for the iteration's residual polynomials. */
interface Recurrence {
  up: Float64Array;
  down: Float64Array;
}

function recurrenceOf(ellipse: Ellipse, length: number): Recurrence {
  const up = new Float64Array(length);
  const down = new Float64Array(length);
  let alpha = 0;
  for (let l = 0; l < length; l++) {
    alpha = stepLength(ellipse, l, alpha);
    up[l] = -1 / alpha;
    down[l] = 1 / alpha - 1;
  }
  return { up, down };
}

/**
 * The moments of 2g(I - A) from those of A (section 6). c holds the coefficients of pₖ(2g(1 - λ))
 * in the pⱼ(λ).
 */
function shiftMoments(moments: Float64Array, { up, down }: Recurrence, g: number): Float64Array {
  const { length } = moments;
  const shifted = new Float64Array(length);
  let previous = vectorOf(length, () => 0);
  let c = vectorOf(length, (j) => Number(j === 0));
  for (let k = 0; k < length; k++) {
    shifted[k] = dot(c, moments);
    const next = c.map((value, j) => {
      const fromBelow = j > 0 ? up[j - 1] * c[j - 1] : 0;
      const fromAbove = j + 1 < length ? down[j + 1] * c[j + 1] : 0;
      return (-value - 2 * g * (fromBelow + fromAbove) - down[k] * previous[j]) / up[k];
    });
    previous = c;
    c = next;
  }
  return shifted;
}

/**
 * The tridiagonal matrix with the diagonal a, ones below it, and b above it from its second entry
 * on.
 */
function jacobiMatrix(a: number[], b: number[]): Matrix {
  return matrixOf(a.length, a.length, (i, j) => {
    if (i === j) return a[i];
    if (i === j + 1) return 1;
    return j === i + 1 ? b[j] : 0;
  });
}

/**
 * The modified Chebyshev algorithm (section 5): the recurrence of the polynomials that the moments
 * make orthogonal.
 */
function orthogonalRecurrence(moments: Float64Array, { up, down }: Recurrence): { a: number[]; b: number[] } {
  const a: number[] = [];
  const b: number[] = [];
  // The mixed moments of orthogonal polynomial j, and of the one before it.
  let sigma = moments;
  let previous = vectorOf(moments.length, () => 0);
  for (let j = 0; 2 * j + 1 < moments.length; j++) {
    const carried = j > 0 ? up[j - 1] / previous[j - 1] : 0;
    const diagonal = 1 + (up[j] * sigma[j + 1]) / sigma[j] - carried * previous[j];
    const product = carried * sigma[j];
    if (!allFinite([diagonal, product])) break;
    a.push(diagonal);
    b.push(product);

    const termsOf = (l: number): number[] => [
      up[l] * (sigma[l + 1] ?? 0),
      (1 - diagonal) * sigma[l],
      down[l] * (sigma[l - 1] ?? 0),
      -product * previous[l],
    ];
    const next = sigma.map((_, l) => termsOf(l).reduce((total, term) => total + term));
    if (Math.abs(next[j + 1]) <= BREAKDOWN_SHARE * norm(termsOf(j + 1))) break;
    previous = sigma;
    sigma = next;
  }
  return { a, b };
}

/**
 * Up to one estimate for every two moments. With `isShifted`, by way of the moments of 2g(dI - A).
 */
export function momentEstimates(
  moments: Float64Array,
  { center: d, focalSquared }: Ellipse,
  isShifted: boolean,
): Complex[] {
  const unitEllipse = { center: 1, focalSquared: focalSquared / d / d };
  const g = axisSumAtOrigin(unitEllipse);
  const recurrence = recurrenceOf(unitEllipse, moments.length);
  const { a, b } = orthogonalRecurrence(isShifted ? shiftMoments(moments, recurrence, g) : moments, recurrence);
  if (a.length === 0) return [];
  const nodes = eigenvalues(jacobiMatrix(a, b));
  if (isShifted) return nodes.map(({ re, im }) => ({ re: d * (1 - re / (2 * g)), im: (-d * im) / (2 * g) }));
  return nodes.map(({ re, im }) => ({ re: d * re, im: d * im }));
}
