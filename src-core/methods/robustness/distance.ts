/** At one frequency: the least Δ with I + ΔG singular, unstructured (Theorem 3.1) or Hermitian (Theorem 3.2). */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { symmetricEigen } from '../../linalg/eigen';
import { column, fromBlocks, identity, scale } from '../../linalg/matrix';
import { complexSvd, twoNorm } from '../../linalg/svd';
import type { ComplexMatrix } from '../../linalg/types';
import { findRoot } from '../../numerics/scalar-search';

const { add, adjoint, multiply, frobeniusNorm } = complexMatrix;

export interface Gain {
  /** One over the norm of the least Δ; 0 if there is none. */
  gain: number;
  /** With this t, σ₁(G - jtI)² - t² bounds the squared gain at every frequency, and is tight at this one. */
  t: number;
}

export interface Structure {
  isHermitian: boolean;
  gainOf(G: ComplexMatrix): Gain;
  /** The gain must not be 0. */
  perturbationFor(G: ComplexMatrix): ComplexMatrix;
}

const isFinite = (G: ComplexMatrix): boolean => Number.isFinite(frobeniusNorm(G));

export const unstructured: Structure = {
  isHermitian: false,
  gainOf: (G) => ({ gain: isFinite(G) ? twoNorm(G) : Infinity, t: 0 }),
  perturbationFor(G) {
    const { U, values, V } = complexSvd(G);
    return complexMatrix.scale(
      multiply(complexMatrix.column(V, 0), adjoint(complexMatrix.column(U, 0))),
      complex.of(-1 / values[0]),
    );
  },
};

/** Through the real form of twice the size, since the embedded LAPACK has no Hermitian solver. */
function topEigenpair(S: ComplexMatrix): { value: number; u: ComplexMatrix } {
  const re = complexMatrix.realPart(S);
  const im = complexMatrix.imaginaryPart(S);
  const m = S.rows;
  const { values, vectors } = symmetricEigen(
    fromBlocks([
      [re, scale(im, -1)],
      [im, re],
    ]),
  );
  const top = column(vectors, 2 * m - 1);
  return { value: values[2 * m - 1], u: { rows: m, cols: 1, re: top.slice(0, m), im: top.slice(m) } };
}

const form = (x: ComplexMatrix, S: ComplexMatrix, y: ComplexMatrix): ReturnType<typeof complex.of> =>
  complexMatrix.entry(multiply(adjoint(x), S, y), 0, 0);

/** A skew part below this share of G is rounding: G is Hermitian there. */
const HERMITIAN = 1e-9;
/** With |G| = 1, the search for t gives up here, where rounding matches what is left to gain. */
const FARTHEST = 1e8;

interface Probe {
  t: number;
  value: number;
  slope: number;
  u: ComplexMatrix;
}

/**
 * Minimises the convex λmax(G^H G + jt(G - G^H)) over t for a G of norm 1, by a root of its slope. Gives the two probes
 * that enclose the minimum. This form of the theorem does not need G to be invertible.
 */
function minimize(G: ComplexMatrix): { low: Probe; high: Probe; skew: ComplexMatrix } {
  const square = multiply(adjoint(G), G);
  const skew = complexMatrix.scale(complexMatrix.subtract(G, adjoint(G)), complex.of(0, 1));
  const probe = (t: number): Probe => {
    const { value, u } = topEigenpair(add(square, skew, t));
    return { t, value, u, slope: form(u, skew, u).re };
  };
  let near = probe(0);
  if (frobeniusNorm(skew) <= HERMITIAN || Math.abs(near.slope) <= 1e-15) return { low: near, high: near, skew };
  let far = probe(-Math.sign(near.slope));
  while (far.slope * near.slope > 0) {
    if (far.value < 0 || Math.abs(far.t) > FARTHEST) return { low: far, high: far, skew };
    [near, far] = [far, probe(4 * far.t)];
  }
  let [low, high] = near.slope < 0 ? [near, far] : [far, near];
  const slopeAt = (t: number): number => {
    const next = probe(t);
    if (next.slope <= 0) low = next;
    if (next.slope >= 0) high = next;
    return next.slope;
  };
  findRoot(slopeAt, low.t, high.t, 1e-13, low.slope, high.slope);
  return { low, high, skew };
}

const normalized = (G: ComplexMatrix): ComplexMatrix => complexMatrix.scale(G, complex.of(1 / frobeniusNorm(G)));

export const hermitian: Structure = {
  isHermitian: true,
  gainOf(G) {
    const size = frobeniusNorm(G);
    if (size === 0 || !isFinite(G)) return { gain: size === 0 ? 0 : Infinity, t: 0 };
    const { low, high } = minimize(normalized(G));
    const { value, t } = low.value < high.value ? low : high;
    return { gain: size * Math.sqrt(Math.max(0, value)), t: size * t };
  },
  perturbationFor(G) {
    const { low, high, skew } = minimize(normalized(G));
    let { u } = low;
    if (low.slope < 0 && high.slope > 0) {
      // Mix the two vectors, turned alike, so that u^H G u is real: low.slope + 2bα + high.slope α² = 0.
      const overlap = form(high.u, complexMatrix.identity(G.rows), low.u);
      const other = complexMatrix.scale(high.u, complex.polar(1, complex.angle(overlap)));
      const b = form(low.u, skew, other).re;
      const root = Math.sqrt(b * b - low.slope * high.slope);
      u = normalized(add(low.u, other, b > 0 ? -low.slope / (b + root) : (root - b) / high.slope));
    }
    const image = multiply(G, u);
    const v = normalized(add(normalized(image), u));
    return complexMatrix.scale(
      add(identity(G.rows), multiply(v, adjoint(v)), -2),
      complex.of(1 / frobeniusNorm(image)),
    );
  },
};
