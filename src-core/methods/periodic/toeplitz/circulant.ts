/**
 * Eigenvalues of a banded Toeplitz pencil of order n and half-bandwidth r, from its embedding in a circulant of order
 * n + r (Arbenz, Algorithm 4.1, always in the bordered form (3.9)). One evaluation costs O(r(n + r²)).
 */
import { symmetricEigenvalues } from '../../../linalg/eigen';
import { matrixOf } from '../../../linalg/matrix';
import { EPSILON } from '../../../linalg/types';
import { maxAbs, sortedIndices, vectorOf } from '../../../linalg/vector';
import { findRoot } from '../../../numerics/scalar-search';

const angle = (j: number, k: number, m: number): number => (2 * Math.PI * ((j * k) % m)) / m;

/** The eigenvalues 0..m/2 of the symmetric circulant of order m with this band. */
export function symbol(t: Float64Array, m: number): Float64Array {
  return vectorOf((m >> 1) + 1, (k) => {
    let total = t[0];
    for (let j = 1; j < t.length; j++) total += 2 * t[j] * Math.cos(angle(j, k, m));
    return total;
  });
}

/**
 * A neighbouring eigenvalue may lie on an end of the bracket, where rounding then sets the determinant's sign. So a root
 * of Brent's within this share of the bracket from an end is left to bisection.
 */
const AT_AN_END = 1e-6;

type Evaluate = (x: number) => { below: number; determinant: number };

export class Circulant {
  evaluations = 0;
  private readonly size: number;
  /** The wave numbers, by rising pole. */
  private readonly waves: number[];
  private readonly poles: Float64Array;
  private readonly weights: Float64Array;
  private readonly cosines: Float64Array[];
  /** For each of the m poles, counted with multiplicity, its place in `poles`. */
  private readonly places: number[] = [];

  constructor(
    poles: Float64Array,
    masses: Float64Array,
    private readonly m: number,
    private readonly r: number,
  ) {
    this.size = maxAbs(poles) || 1;
    this.waves = sortedIndices(poles);
    const heaviest = maxAbs(masses);
    this.poles = vectorOf(poles.length, (p) => poles[this.waves[p]] / this.size);
    this.weights = this.poles.map((_, p) => (this.multiplicity(p) * heaviest) / (m * masses[this.waves[p]]));
    this.cosines = Array.from({ length: r }, (_, l) =>
      this.weights.map((w, p) => w * Math.cos(angle(l, this.waves[p], m))),
    );
    for (let p = 0; p < poles.length; p++) for (let k = this.multiplicity(p); k > 0; k--) this.places.push(p);
  }

  private multiplicity(p: number): number {
    return (2 * this.waves[p]) % this.m === 0 ? 1 : 2;
  }

  /** Valid from pole `low` to pole `high`, which leave the sum along with their neighbours. */
  private bordered(low: number, high: number): Evaluate {
    const { poles, weights, r, m } = this;
    let from = low;
    let to = high;
    while (from > 0 && poles[low] - poles[from] <= 1e-14) from--;
    while (to < poles.length - 1 && poles[to] - poles[high] <= 1e-14) to++;
    const border: { p: number; wave: (angle: number) => number }[] = [];
    for (let p = from; p <= to; p++)
      for (const wave of [Math.cos, Math.sin].slice(0, this.multiplicity(p))) border.push({ p, wave });
    const counted = this.places.lastIndexOf(to) + 1;
    const middle = (poles[low] + poles[high]) / 2;
    let unit = 0;
    for (let p = 0; p < poles.length; p++) if (p < from || p > to) unit += weights[p] / Math.abs(poles[p] - middle);
    unit ||= 1;
    const scales = border.map(
      ({ p }) => 1 / Math.max(weights[p] / unit, Math.abs(poles[p] - poles[low]), Math.abs(poles[p] - poles[high])),
    );
    return (x) => {
      this.evaluations++;
      const z = this.cosines.map((cosine) => {
        let total = 0;
        for (let p = 0; p < from; p++) total += cosine[p] / (poles[p] - x);
        for (let p = poles.length - 1; p > to; p--) total += cosine[p] / (poles[p] - x);
        return total / unit;
      });
      const values = symmetricEigenvalues(
        matrixOf(r + border.length, r + border.length, (i, j) => {
          if (i < r) return j < r ? z[Math.abs(i - j)] : 0;
          const { p, wave } = border[i - r];
          if (j < r) return wave(angle(j, this.waves[p], m)) * Math.sqrt((weights[p] * scales[i - r]) / unit);
          return i === j ? (x - poles[p]) * scales[i - r] : 0;
        }),
      );
      return {
        below: counted - values.filter((value) => value < 0).length,
        determinant: values.reduce((product, value) => product * value, 1),
      };
    };
  }

  eigenvalue(index: number, brent: boolean): { value: number; bracket: number[] } {
    const { poles, size } = this;
    let low = this.places[index];
    let high = this.places[index + this.r];
    while (high - low > 1) {
      const p = (low + high) >> 1;
      if (this.bordered(p, p)(poles[p]).below > index) high = p;
      else low = p;
    }
    let a = poles[low];
    let b = poles[high];
    const bracket = [a * size, b * size];
    if (b - a <= EPSILON) return { value: bracket[0], bracket };
    const evaluate = this.bordered(low, high);
    let left = evaluate(a);
    let right = evaluate(b);
    if (left.below > index) b = a;
    else if (right.below <= index) a = b;
    while (b - a > 2 * EPSILON * Math.max(Math.abs(a), Math.abs(b), 0.01)) {
      if (brent && right.below - left.below === 1 && left.determinant * right.determinant < 0) {
        const x = findRoot((at) => evaluate(at).determinant, a, b, EPSILON / 100, left.determinant, right.determinant);
        if (Math.min(x - a, b - x) > AT_AN_END * (b - a)) return { value: size * x, bracket };
        brent = false;
      }
      const x = (a + b) / 2;
      const at = evaluate(x);
      if (at.below > index) [b, right] = [x, at];
      else [a, left] = [x, at];
    }
    return { value: (size * (a + b)) / 2, bracket };
  }
}
