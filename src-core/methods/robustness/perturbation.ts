/**
 * At one frequency: the least Δ that makes I + ΔG singular, unstructured or Hermitian. Theorems 3.1
 * and 3.2 of Aliyev, Mehrmann and Mengi (2020). O(m³), and for a Hermitian Δ that much for each t
 * tried.
 */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { symmetricEigen } from '../../linalg/eigen';
import { column, identity } from '../../linalg/matrix';
import { complexSvd, twoNorm } from '../../linalg/svd';
import type { Complex, ComplexMatrix } from '../../linalg/types';
import { findRoot } from '../../numerics/scalar-search';
import { portCount, type DenseLoop } from './dense-loop';

const { add, adjoint, multiply, frobeniusNorm } = complexMatrix;

interface StructuredGain {
  /** One over the norm of the least Δ; 0 if there is none. */
  gain: number;
  /**
   * With this t, σ₁(G - jtI)² - t² bounds the squared gain at every frequency, and is tight at this
   * one.
   */
  t: number;
}

/** Which Δ are allowed. */
export interface PerturbationStructure {
  isHermitian: boolean;
  gainOf(G: ComplexMatrix): StructuredGain;
  /** The least Δ. The gain must not be 0. */
  perturbationFor(G: ComplexMatrix): ComplexMatrix;
}

export const unstructured: PerturbationStructure = {
  isHermitian: false,
  gainOf: (G) => ({ gain: Number.isFinite(frobeniusNorm(G)) ? twoNorm(G) : Infinity, t: 0 }),
  perturbationFor(G) {
    const { U, values, V } = complexSvd(G);
    const rankOne = multiply(complexMatrix.column(V, 0), adjoint(complexMatrix.column(U, 0)));
    return complexMatrix.scale(rankOne, complex.of(-1 / values[0]));
  },
};

/** A skew part below this share of G is rounding: G is Hermitian there. */
const NO_SKEW_PART = 1e-9;
/** With |G| = 1: a slope that is 0 to rounding, and the tolerance on t. */
const NO_SLOPE = 1e-15;
const T_TOLERANCE = 1e-13;
/** With |G| = 1, the search for t gives up here, where rounding matches what is left to gain. */
const MAX_T = 1e8;

/** Of a Hermitian S, through its real form, since the embedded LAPACK has no Hermitian solver. */
function largestEigenpair(S: ComplexMatrix): { value: number; u: ComplexMatrix } {
  const m = S.rows;
  const { values, vectors } = symmetricEigen(complexMatrix.realForm(S));
  const last = column(vectors, 2 * m - 1);
  return { value: values[2 * m - 1], u: { rows: m, cols: 1, re: last.slice(0, m), im: last.slice(m) } };
}

/** x^H S y. */
function sesquilinear(x: ComplexMatrix, S: ComplexMatrix, y: ComplexMatrix): Complex {
  return complexMatrix.entry(multiply(adjoint(x), S, y), 0, 0);
}

function normalized(X: ComplexMatrix): ComplexMatrix {
  return complexMatrix.scale(X, complex.of(1 / frobeniusNorm(X)));
}

/** λmax(G^H G + t `skew`) at one t, with its slope and its eigenvector. */
interface Probe {
  t: number;
  value: number;
  slope: number;
  u: ComplexMatrix;
}

/** The two probes that enclose the minimum, which may be the same; and j(G - G^H). */
interface Bracket {
  low: Probe;
  high: Probe;
  skew: ComplexMatrix;
}

/**
 * Minimises the convex λmax(G^H G + jt(G - G^H)) over t for a G of norm 1, by a root of its slope.
 * This form of the theorem does not need G to be invertible.
 */
function minimizeOverT(G: ComplexMatrix): Bracket {
  const square = multiply(adjoint(G), G);
  const skew = complexMatrix.scale(complexMatrix.subtract(G, adjoint(G)), complex.of(0, 1));
  const probe = (t: number): Probe => {
    const { value, u } = largestEigenpair(add(square, skew, t));
    return { t, value, u, slope: sesquilinear(u, skew, u).re };
  };

  let near = probe(0);
  const isMinimum = frobeniusNorm(skew) <= NO_SKEW_PART || Math.abs(near.slope) <= NO_SLOPE;
  if (isMinimum) return { low: near, high: near, skew };
  // Goes downhill in growing steps until the slope turns.
  let far = probe(-Math.sign(near.slope));
  while (far.slope * near.slope > 0) {
    if (far.value < 0 || Math.abs(far.t) > MAX_T) return { low: far, high: far, skew };
    near = far;
    far = probe(4 * far.t);
  }

  const bracket = near.slope < 0 ? { low: near, high: far, skew } : { low: far, high: near, skew };
  const slopeAt = (t: number): number => {
    const next = probe(t);
    if (next.slope <= 0) bracket.low = next;
    if (next.slope >= 0) bracket.high = next;
    return next.slope;
  };
  const { low, high } = bracket;
  findRoot(slopeAt, low.t, high.t, T_TOLERANCE, low.slope, high.slope);
  return bracket;
}

/**
 * The unit vector u at the minimum, for which u^H G u is real. At a kink it mixes those of the two
 * sides.
 */
function worstDirection({ low, high, skew }: Bracket): ComplexMatrix {
  if (!(low.slope < 0 && high.slope > 0)) return low.u;
  const overlap = sesquilinear(high.u, complexMatrix.identity(skew.rows), low.u);
  const inPhase = complexMatrix.scale(high.u, complex.polar(1, complex.angle(overlap)));
  // The positive root of low.slope + 2bα + high.slope α² = 0, in the form that does not cancel.
  const b = sesquilinear(low.u, skew, inPhase).re;
  const root = Math.sqrt(b * b - low.slope * high.slope);
  const alpha = b > 0 ? -low.slope / (b + root) : (root - b) / high.slope;
  return normalized(add(low.u, inPhase, alpha));
}

export const hermitian: PerturbationStructure = {
  isHermitian: true,
  gainOf(G) {
    const size = frobeniusNorm(G);
    if (size === 0) return { gain: 0, t: 0 };
    if (!Number.isFinite(size)) return { gain: Infinity, t: 0 };
    const { low, high } = minimizeOverT(normalized(G));
    const { value, t } = low.value < high.value ? low : high;
    return { gain: size * Math.sqrt(Math.max(0, value)), t: size * t };
  },
  perturbationFor(G) {
    // A multiple of the reflector that takes Gu to -u.
    const u = worstDirection(minimizeOverT(normalized(G)));
    const image = multiply(G, u);
    const v = normalized(add(normalized(image), u));
    const reflector = add(identity(G.rows), multiply(v, adjoint(v)), -2);
    return complexMatrix.scale(reflector, complex.of(1 / frobeniusNorm(image)));
  },
};

/** Whether Δ is one real number, which can move a pole to the axis only where G is real. */
export function isRealScalar(structure: PerturbationStructure, loop: DenseLoop): boolean {
  return structure.isHermitian && portCount(loop) === 1;
}
