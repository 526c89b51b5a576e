/**
 * Eigenvalues of a banded Toeplitz pencil of order n and half-bandwidth r, from its embedding in a
 * circulant of order m = n + r. The circulant's eigenvalues are known. They are the poles of an
 * r × r matrix function, whose inertia counts the pencil's eigenvalues and whose determinant
 * vanishes at them.
 *
 * Arbenz, "Computing eigenvalues of banded symmetric Toeplitz matrices", 1989, Algorithm 4.1,
 * always in the bordered form (3.9). One evaluation costs O(r(n + r²)).
 */
import { symmetricEigenvalues } from '../../../linalg/eigen';
import { matrixOf } from '../../../linalg/matrix';
import { EPSILON } from '../../../linalg/types';
import { indices, maxAbs, sortedIndices, vectorOf } from '../../../linalg/vector';
import { findRoot } from '../../../numerics/scalar-search';

/**
 * A neighbouring eigenvalue may lie on an end of the bracket, where rounding then sets the
 * determinant's sign. So a root of Brent's within this share of the bracket from an end is left to
 * bisection.
 */
const END_SHARE = 1e-6;
/** Poles nearer than this share of the largest are bordered together. */
const SAME_POLE_GAP = 1e-14;
/** An eigenvalue below this share of the largest is found only to the rounding of that share. */
const SMALL_SHARE = 0.01;
const BRENT_TOLERANCE = EPSILON / 100;

/** 2πjk/m, with whole turns taken off exactly. */
const angle = (j: number, k: number, m: number): number => (2 * Math.PI * ((j * k) % m)) / m;

/**
 * The eigenvalues of the symmetric circulant of order m with the band t, for the wave numbers 0 to
 * m/2.
 */
export function circulantEigenvalues(t: Float64Array, m: number): Float64Array {
  return vectorOf(Math.floor(m / 2) + 1, (k) => {
    let total = t[0];
    for (let j = 1; j < t.length; j++) total += 2 * t[j] * Math.cos(angle(j, k, m));
    return total;
  });
}

interface Evaluation {
  /** The number of the pencil's eigenvalues below the point. */
  below: number;
  determinant: number;
}

type Evaluate = (x: number) => Evaluation;

/** A row of the border: the cosine or the sine wave of pole p. */
interface BorderRow {
  p: number;
  wave(angle: number): number;
  scale: number;
}

/**
 * Eigenvalue `index`, between a and b: by bisection on the count, and once it is alone by Brent's
 * method if allowed.
 */
function findEigenvalue(evaluate: Evaluate, index: number, from: number, to: number, allowBrent: boolean): number {
  let a = from;
  let b = to;
  let left = evaluate(a);
  let right = evaluate(b);
  if (left.below > index) return a;
  if (right.below <= index) return b;

  let mayUseBrent = allowBrent;
  while (b - a > 2 * EPSILON * Math.max(Math.abs(a), Math.abs(b), SMALL_SHARE)) {
    const isAlone = right.below - left.below === 1 && left.determinant * right.determinant < 0;
    if (mayUseBrent && isAlone) {
      const root = findRoot((x) => evaluate(x).determinant, a, b, BRENT_TOLERANCE, left.determinant, right.determinant);
      if (Math.min(root - a, b - root) > END_SHARE * (b - a)) return root;
      mayUseBrent = false;
    }
    const x = (a + b) / 2;
    const middle = evaluate(x);
    if (middle.below > index) {
      b = x;
      right = middle;
    } else {
      a = x;
      left = middle;
    }
  }
  return (a + b) / 2;
}

/** It counts its evaluations, so each run needs one of its own. */
export class CirculantEmbedding {
  evaluations = 0;
  /** The largest pole, by which all are divided. */
  private readonly size: number;
  /** The wave numbers, by rising pole. */
  private readonly waveNumbers: number[];
  private readonly poles: Float64Array;
  private readonly weights: Float64Array;
  /** For each lag below r, the poles' weights times their cosines at that lag. */
  private readonly numerators: Float64Array[];
  /** For each of the m poles, counted with multiplicity, its place in `poles`. */
  private readonly places: number[] = [];

  /**
   * `poles` and `masses` are the eigenvalues of the circulant pencil and of its mass matrix, by
   * wave number.
   */
  constructor(
    poles: Float64Array,
    masses: Float64Array,
    private readonly m: number,
    private readonly r: number,
  ) {
    const waveNumbers = sortedIndices(poles);
    const heaviest = maxAbs(masses);
    this.size = maxAbs(poles) || 1;
    this.waveNumbers = waveNumbers;
    this.poles = vectorOf(poles.length, (p) => poles[waveNumbers[p]] / this.size);
    this.weights = vectorOf(poles.length, (p) => (this.multiplicity(p) * heaviest) / (m * masses[waveNumbers[p]]));
    this.numerators = indices(r).map((lag) => this.weights.map((w, p) => w * Math.cos(angle(lag, waveNumbers[p], m))));
    for (let p = 0; p < poles.length; p++) {
      for (let copy = this.multiplicity(p); copy > 0; copy--) this.places.push(p);
    }
  }

  /** A pole has a cosine and a sine wave, unless the sine vanishes at every station. */
  private multiplicity(p: number): number {
    return (2 * this.waveNumbers[p]) % this.m === 0 ? 1 : 2;
  }

  /** The size at x of the sum over the poles outside `from` to `to`. */
  private sizeOfSum(from: number, to: number, x: number): number {
    const { poles, weights } = this;
    let total = 0;
    for (let p = 0; p < poles.length; p++) {
      if (p < from || p > to) total += weights[p] / Math.abs(poles[p] - x);
    }
    return total || 1;
  }

  /** That sum at x, for each lag. Both sides are added from the far poles inwards. */
  private sumsAt(from: number, to: number, x: number): number[] {
    const { poles } = this;
    return this.numerators.map((numerator) => {
      let total = 0;
      for (let p = 0; p < from; p++) total += numerator[p] / (poles[p] - x);
      for (let p = poles.length - 1; p > to; p--) total += numerator[p] / (poles[p] - x);
      return total;
    });
  }

  /**
   * The matrix function from pole `low` to pole `high`. They and their neighbours leave the sum,
   * and form its border.
   */
  private borderedBetween(low: number, high: number): Evaluate {
    const { poles, weights, waveNumbers, r, m } = this;
    let from = low;
    let to = high;
    while (from > 0 && poles[low] - poles[from] <= SAME_POLE_GAP) from--;
    while (to < poles.length - 1 && poles[to] - poles[high] <= SAME_POLE_GAP) to++;

    const unit = this.sizeOfSum(from, to, (poles[low] + poles[high]) / 2);
    const border: BorderRow[] = [];
    for (let p = from; p <= to; p++) {
      const scale = 1 / Math.max(weights[p] / unit, Math.abs(poles[p] - poles[low]), Math.abs(poles[p] - poles[high]));
      border.push({ p, wave: Math.cos, scale });
      if (this.multiplicity(p) === 2) border.push({ p, wave: Math.sin, scale });
    }
    const order = r + border.length;
    const polesUpToBorder = this.places.lastIndexOf(to) + 1;

    return (x) => {
      this.evaluations++;
      const sums = this.sumsAt(from, to, x);
      // Only the lower triangle is read.
      const bordered = matrixOf(order, order, (i, j) => {
        if (i < r) return j < r ? sums[Math.abs(i - j)] / unit : 0;
        const { p, wave, scale } = border[i - r];
        if (j < r) return wave(angle(j, waveNumbers[p], m)) * Math.sqrt((weights[p] * scale) / unit);
        return i === j ? (x - poles[p]) * scale : 0;
      });
      const values = symmetricEigenvalues(bordered);
      return {
        below: polesUpToBorder - values.filter((value) => value < 0).length,
        determinant: values.reduce((product, value) => product * value, 1),
      };
    };
  }

  /**
   * Eigenvalue `index`, to the rounding of the largest, and the two neighbouring poles between
   * which it lies.
   */
  eigenvalue(index: number, allowBrent: boolean): { value: number; bracket: number[] } {
    const { poles, size } = this;
    // The eigenvalues interlace with the poles, r places apart.
    let low = this.places[index];
    let high = this.places[index + this.r];
    while (high - low > 1) {
      const p = Math.floor((low + high) / 2);
      const { below } = this.borderedBetween(p, p)(poles[p]);
      if (below > index) high = p;
      else low = p;
    }
    const a = poles[low];
    const b = poles[high];
    const value = b - a <= EPSILON ? a : findEigenvalue(this.borderedBetween(low, high), index, a, b, allowBrent);
    return { value: size * value, bracket: [a * size, b * size] };
  }
}
