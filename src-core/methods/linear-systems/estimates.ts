/** Eigenvalue estimates from the residuals of Chebyshev iteration (Calvetti, Golub and Reichel). */
import { eigenvalues } from '../../linalg/eigen';
import { lapack } from '../../linalg/lapack/call';
import { column, entry, fromColumns, matrixOf, zeros } from '../../linalg/matrix';
import { triangularFactor } from '../../linalg/qr';
import type { Complex } from '../../linalg/types';
import { addScaledInPlace, allFinite, dot, norm } from '../../linalg/vector';
import { reachOfOrigin, type Ellipse } from './ellipse';

/** α_n of the iteration; β_n = dα_n - 1. */
export function stepLength({ center: d, focalSquared: c2 }: Ellipse, n: number, previous: number): number {
  return n === 0 ? 1 / d : n === 1 ? (2 * d) / (2 * d * d - c2) : 1 / (d - (c2 * previous) / 4);
}

/** By the modified Chebyshev algorithm (§5); if `shifted`, on the moments of 2g(dI - A) (§6). Works with A/d. */
export function momentEstimates(moments: number[], { center: d, focalSquared }: Ellipse, shifted: boolean): Complex[] {
  const unit = { center: 1, focalSquared: focalSquared / d / d };
  const g = reachOfOrigin(unit);
  // λ p_l = up_l p_{l+1} + p_l + down_l p_{l-1}.
  const [up, down]: number[][] = [[], []];
  for (let l = 0, alpha = 0; l < moments.length; l++) {
    alpha = stepLength(unit, l, alpha);
    up.push(-1 / alpha);
    down.push(1 / alpha - 1);
  }
  let sigma = moments;
  if (shifted) {
    let before = moments.map(() => 0);
    let c = moments.map((_, j) => Number(j === 0));
    sigma = moments.map((_, k) => {
      const moment = dot(c, moments);
      [before, c] = [
        c,
        c.map(
          (value, j) =>
            (-value -
              2 * g * ((up[j - 1] ?? 0) * (c[j - 1] ?? 0) + (down[j + 1] ?? 0) * (c[j + 1] ?? 0)) -
              down[k] * before[j]) /
            up[k],
        ),
      ];
      return moment;
    });
  }
  const [a, b]: number[][] = [[], []];
  let older = moments.map(() => 0);
  for (let j = 0; 2 * j + 1 < moments.length; j++) {
    const carried = j ? up[j - 1] / older[j - 1] : 0;
    const diagonal = 1 + (up[j] * sigma[j + 1]) / sigma[j] - carried * older[j];
    const product = carried * sigma[j];
    if (!allFinite([diagonal, product])) break;
    a.push(diagonal);
    b.push(product);
    const terms = (l: number): number[] => [
      up[l] * (sigma[l + 1] ?? 0),
      (1 - diagonal) * sigma[l],
      down[l] * (sigma[l - 1] ?? 0),
      -product * older[l],
    ];
    const next = sigma.map((_, l) => terms(l).reduce((total, term) => total + term));
    if (Math.abs(next[j + 1]) <= 1e-11 * norm(terms(j + 1))) break;
    [older, sigma] = [sigma, next];
  }
  if (!a.length) return [];
  return eigenvalues(
    matrixOf(a.length, a.length, (i, j) => (i === j ? a[i] : i === j + 1 ? 1 : j === i + 1 ? b[j] : 0)),
  ).map(({ re, im }) =>
    shifted ? { re: d * (1 - re / (2 * g)), im: (-d * im) / (2 * g) } : { re: d * re, im: d * im },
  );
}

/** The least-squares fit of the last column to the leading independent ones. */
function fitLast(columns: Float64Array[]): Float64Array {
  const R = triangularFactor(fromColumns(columns));
  const y = new Float64Array(columns.length - 1);
  let rank = 0;
  while (rank < Math.min(y.length, R.rows) && Math.abs(entry(R, rank, rank)) > 1e-14 * norm(columns[rank])) rank++;
  y.set(column(R, y.length).subarray(0, rank));
  lapack('dtrtrs', 'U', 'N', 'N', rank, 1, R, R.rows, y, y.length);
  return y;
}

/** (2.7)-(2.9), from five successive residuals. `usable` are those outside the focal segment. */
export function powerEstimates(
  residuals: Float64Array[],
  ellipse: Ellipse,
): { estimates: Complex[]; usable: Complex[] } {
  const gamma = fitLast(residuals);
  const g = reachOfOrigin(ellipse);
  const { center: d, focalSquared: c2 } = ellipse;
  const roots = eigenvalues(matrixOf(4, 4, (i, j) => (j === 3 ? gamma[i] : Number(i === j + 1)))).filter(
    ({ re, im }) => re || im,
  );
  const squares = roots.map(({ re, im }) => g * g * (re * re + im * im));
  const estimates = roots.map(({ re, im }, k) => ({
    re: d - (g * re * (1 + c2 / squares[k])) / 2,
    im: (-g * im * (1 - c2 / squares[k])) / 2,
  }));
  return { estimates, usable: estimates.filter((_, k) => squares[k] >= Math.abs(c2)) };
}

/** The Ritz values of four Arnoldi steps from the residual r. Adds the GMRES correction to x. */
export function arnoldiEstimates(
  apply: (v: Float64Array) => Float64Array,
  r: Float64Array,
  x: Float64Array,
): Complex[] {
  const H = zeros(5, 5);
  const length = norm(r);
  const V = [r.map((value) => value / length)];
  let m = 0;
  while (m < V.length && m < 4) {
    const w = apply(V[m]);
    const h = column(H, m++);
    V.forEach((v, i) => addScaledInPlace(w, -(h[i] = dot(v, w)), v));
    const rest = (h[m] = norm(w));
    if (rest > 1e-13 * norm(h)) V.push(w.map((value) => value / rest));
  }
  fitLast([...V.slice(0, m).map((_, j) => column(H, j)), Float64Array.of(length, 0, 0, 0, 0)]).forEach((y, j) =>
    addScaledInPlace(x, y, V[j]),
  );
  return eigenvalues(matrixOf(m, m, (i, j) => entry(H, i, j)));
}
