/**
 * A symmetric matrix of l × l Toeplitz blocks of order k, itself block Toeplitz, split into its four parity classes.
 * A plain Toeplitz matrix has l = 1 and two of the classes empty. A generator lists the first columns of the blocks in turn.
 */
import { symmetricEigen, symmetricEigenvalues, type SymmetricEigensystem } from '../../../linalg/eigen';
import { factorLU } from '../../../linalg/lu';
import { fromColumns, matrixOf, sideBySide, zeros } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import { leastSquares } from '../../../linalg/svd';
import type { Matrix } from '../../../linalg/types';
import { norm, vectorOf } from '../../../linalg/vector';

/** Values by class, each ascending. */
export type Classes = Float64Array[];

/** The vectors wᵢ(eᵢ + sign eₙ₋₁₋ᵢ) of one direction, which are orthonormal. */
interface Half {
  n: number;
  sign: number;
  weights: Float64Array;
}

/** A block Jacobian is often singular; its singular values below this share of the largest are dropped. */
const SINGULAR = 1e-12;

const halves = (n: number): Half[] =>
  [1, -1].map((sign) => ({
    n,
    sign,
    weights: vectorOf(sign > 0 ? Math.ceil(n / 2) : n >> 1, (i) => (2 * i === n - 1 ? 0.5 : Math.SQRT1_2)),
  }));

/** Each basis vector's Fourier amplitude at θₘ = π(m + ½)/n. */
const amplitudes = ({ n, sign, weights }: Half): Matrix =>
  matrixOf(n, weights.length, (m, i) => {
    const angle = (Math.PI * (((2 * m + 1) * (n - 1 - 2 * i)) % (8 * n))) / (4 * n);
    return 2 * weights[i] * (sign > 0 ? Math.cos(angle) : Math.sin(angle));
  });

/** Takes a power spectrum at the θₘ to the autocorrelation, doubled after lag 0. The midpoint rule is exact here. */
const cosines = (n: number): Matrix =>
  matrixOf(n, n, (m, lag) => ((lag ? 2 : 1) / n) * Math.cos((Math.PI * (((2 * m + 1) * lag) % (4 * n))) / (2 * n)));

function kronecker(A: Matrix, B: Matrix): Matrix {
  const product = zeros(A.rows * B.rows, A.cols * B.cols);
  let at = 0;
  for (let p = 0; p < A.cols; p++)
    for (let q = 0; q < B.cols; q++)
      for (let i = 0; i < A.rows; i++)
        for (let j = 0; j < B.rows; j++) product.data[at++] = A.data[i + p * A.rows] * B.data[j + q * B.rows];
  return product;
}

export const joined = (classes: Classes): Float64Array => Float64Array.from(classes.flatMap((values) => [...values]));

export function distance(a: Classes, b: Classes): number {
  return norm(joined(a.map((values, c) => values.map((value, i) => value - b[c][i]))));
}

export class Structure {
  readonly order: number;
  readonly sizes: number[];
  private readonly classes: [Half, Half][];
  private transforms?: { amplitudes: Matrix[]; cosines: Matrix };

  constructor(
    readonly l: number,
    readonly k: number,
  ) {
    this.order = l * k;
    this.classes = halves(l).flatMap((outer) => halves(k).map((inner): [Half, Half] => [outer, inner]));
    this.sizes = this.classes.map(([outer, inner]) => outer.weights.length * inner.weights.length);
  }

  /** The diagonal block of each class. O(n²). */
  blocks(t: Float64Array): Matrix[] {
    const { l, k } = this;
    return this.classes.map(([outer, inner], c) => {
      const T = zeros(this.sizes[c]);
      const u = outer.weights;
      const w = inner.weights;
      let at = 0;
      for (let q = 0; q < u.length; q++)
        for (let j = 0; j < w.length; j++)
          for (let p = 0; p < u.length; p++) {
            const near = k * Math.abs(p - q);
            const far = k * (l - 1 - p - q);
            for (let i = 0; i < w.length; i++) {
              const lag = Math.abs(i - j);
              const mirror = k - 1 - i - j;
              const direct = t[near + lag] + inner.sign * t[near + mirror];
              const reflected = t[far + lag] + inner.sign * t[far + mirror];
              T.data[at++] = 4 * u[p] * u[q] * w[i] * w[j] * (direct + outer.sign * reflected);
            }
          }
      return T;
    });
  }

  decompose(t: Float64Array): SymmetricEigensystem[] {
    return this.blocks(t).map((T) => (T.rows ? symmetricEigen(T) : { values: T.data, vectors: T }));
  }

  eigenvalues(t: Float64Array): Classes {
    return this.blocks(t).map((T) => (T.rows ? symmetricEigenvalues(T) : T.data));
  }

  /** Row i is the autocorrelation of eigenvector i, from its power spectrum by two matrix products. */
  jacobian(vectors: readonly Matrix[]): Matrix {
    const transforms = (this.transforms ??= {
      amplitudes: this.classes.map(([outer, inner]) => kronecker(amplitudes(outer), amplitudes(inner))),
      cosines: kronecker(cosines(this.l), cosines(this.k)),
    });
    const power = sideBySide(...vectors.flatMap((Z, c) => (Z.rows ? [multiply(transforms.amplitudes[c], Z)] : [])));
    for (let at = 0; at < power.data.length; at++) power.data[at] *= power.data[at];
    return transposeTimes(power, transforms.cosines);
  }

  /** The tangent step: the generator whose Rayleigh quotients at these vectors are the goal. */
  tangentStep(vectors: readonly Matrix[], goal: Classes): Float64Array {
    const J = this.jacobian(vectors);
    const right = fromColumns([joined(goal)]);
    const factors = factorLU(J);
    const isSingular = factors.singular || factors.reciprocalCondition() < (this.l > 1 ? SINGULAR : Number.EPSILON);
    return (isSingular ? leastSquares(J, right, SINGULAR).X : factors.solve(right)).data;
  }

  /** The generator of the same matrix at Frobenius norm 1. */
  normalized(t: Float64Array): Float64Array {
    const copies = (n: number, lag: number): number => (lag ? 2 * (n - lag) : n);
    const { l, k } = this;
    const size = norm(t.map((value, at) => value * Math.sqrt(copies(l, Math.floor(at / k)) * copies(k, at % k))));
    return t.map((value) => value / (size || 1));
  }
}
