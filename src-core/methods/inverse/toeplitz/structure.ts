/**
 * A symmetric matrix of l × l Toeplitz blocks of order k, itself block Toeplitz. Its generator
 * lists the first columns of the blocks in turn. Each eigenvector is even or odd under reversing
 * the blocks, and under reversing within them, so the matrix splits into four parity classes. A
 * plain Toeplitz matrix has l = 1, and the last two classes empty.
 */
import { symmetricEigen, symmetricEigenvalues, type SymmetricEigensystem } from '../../../linalg/eigen';
import { factorLU } from '../../../linalg/lu';
import { fromColumns, matrixOf, sideBySide, zeros } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import { leastSquares } from '../../../linalg/svd';
import type { Matrix } from '../../../linalg/types';
import { norm, vectorOf } from '../../../linalg/vector';

/**
 * A block Jacobian is often singular; its singular values below this share of the largest are
 * dropped.
 */
const RANK_TOLERANCE = 1e-12;

/** Four rising lists of values, one for each parity class. */
export type ByParity = Float64Array[];

export function allClasses(classes: ByParity): Float64Array {
  return Float64Array.from(classes.flatMap((values) => [...values]));
}

export function classDistance(a: ByParity, b: ByParity): number {
  const differences = a.map((values, c) => values.map((value, i) => value - b[c][i]));
  return norm(allClasses(differences));
}

/**
 * The orthonormal vectors wᵢ(eᵢ + sign eₙ₋₁₋ᵢ), which span the even or the odd vectors of length n.
 */
interface ParityBasis {
  n: number;
  sign: number;
  weights: Float64Array;
}

/** Its basis is the Kronecker product of one across the blocks and one within each. */
interface ParityClass {
  across: ParityBasis;
  within: ParityBasis;
}

function evenAndOddBases(n: number): ParityBasis[] {
  const weightOf = (i: number): number => (2 * i === n - 1 ? 0.5 : Math.SQRT1_2);
  return [
    { n, sign: 1, weights: vectorOf(Math.ceil(n / 2), weightOf) },
    { n, sign: -1, weights: vectorOf(Math.floor(n / 2), weightOf) },
  ];
}

/**
 * Each basis vector's Fourier amplitude at θₘ = π(m + ½)/n. Whole turns are taken off the angle
 * exactly.
 */
function amplitudes({ n, sign, weights }: ParityBasis): Matrix {
  const wave = sign > 0 ? Math.cos : Math.sin;
  return matrixOf(n, weights.length, (m, i) => {
    const angle = (Math.PI * (((2 * m + 1) * (n - 1 - 2 * i)) % (8 * n))) / (4 * n);
    return 2 * weights[i] * wave(angle);
  });
}

/**
 * Takes a power spectrum at the θₘ to the autocorrelation, doubled after lag 0. The midpoint rule
 * is exact here.
 */
function cosineTransform(n: number): Matrix {
  return matrixOf(n, n, (m, lag) => {
    const angle = (Math.PI * (((2 * m + 1) * lag) % (4 * n))) / (2 * n);
    return ((lag > 0 ? 2 : 1) / n) * Math.cos(angle);
  });
}

function kronecker(A: Matrix, B: Matrix): Matrix {
  const product = zeros(A.rows * B.rows, A.cols * B.cols);
  let at = 0;
  for (let p = 0; p < A.cols; p++) {
    for (let q = 0; q < B.cols; q++) {
      for (let i = 0; i < A.rows; i++) {
        const a = A.data[i + p * A.rows];
        for (let j = 0; j < B.rows; j++) product.data[at++] = a * B.data[j + q * B.rows];
      }
    }
  }
  return product;
}

/** The matrix of the generator t, in the basis of one class. O(n²). */
function classMatrix({ across, within }: ParityClass, t: Float64Array): Matrix {
  const l = across.n;
  const k = within.n;
  const u = across.weights;
  const w = within.weights;
  const T = zeros(u.length * w.length);
  let at = 0;
  for (let q = 0; q < u.length; q++) {
    for (let j = 0; j < w.length; j++) {
      for (let p = 0; p < u.length; p++) {
        const block = k * Math.abs(p - q);
        const mirroredBlock = k * (l - 1 - p - q);
        for (let i = 0; i < w.length; i++) {
          const lag = Math.abs(i - j);
          const mirroredLag = k - 1 - i - j;
          const direct = t[block + lag] + within.sign * t[block + mirroredLag];
          const mirrored = t[mirroredBlock + lag] + within.sign * t[mirroredBlock + mirroredLag];
          T.data[at++] = 4 * u[p] * u[q] * w[i] * w[j] * (direct + across.sign * mirrored);
        }
      }
    }
  }
  return T;
}

/** How often a Toeplitz matrix of order n holds the entry of this lag. */
const occurrences = (n: number, lag: number): number => (lag > 0 ? 2 * (n - lag) : n);

export class ToeplitzStructure {
  readonly order: number;
  /** The number of eigenvalues in each class. */
  readonly sizes: number[];
  private readonly classes: ParityClass[];
  private transforms?: { amplitudes: Matrix[]; cosines: Matrix };

  constructor(
    readonly l: number,
    readonly k: number,
  ) {
    this.order = l * k;
    this.classes = evenAndOddBases(l).flatMap((across) => evenAndOddBases(k).map((within) => ({ across, within })));
    this.sizes = this.classes.map(({ across, within }) => across.weights.length * within.weights.length);
  }

  classMatrices(generator: Float64Array): Matrix[] {
    return this.classes.map((parityClass) => classMatrix(parityClass, generator));
  }

  eigensystems(generator: Float64Array): SymmetricEigensystem[] {
    return this.classMatrices(generator).map((T) => (T.rows > 0 ? symmetricEigen(T) : { values: T.data, vectors: T }));
  }

  eigenvalues(generator: Float64Array): ByParity {
    return this.classMatrices(generator).map((T) => (T.rows > 0 ? symmetricEigenvalues(T) : T.data));
  }

  /**
   * The derivatives of the eigenvalues by the generator. Row i is the autocorrelation of
   * eigenvector i, which comes from its power spectrum by two matrix products.
   */
  jacobian(vectors: readonly Matrix[]): Matrix {
    this.transforms ??= {
      amplitudes: this.classes.map(({ across, within }) => kronecker(amplitudes(across), amplitudes(within))),
      cosines: kronecker(cosineTransform(this.l), cosineTransform(this.k)),
    };
    const { transforms } = this;
    const spectra = vectors.flatMap((Z, c) => (Z.rows > 0 ? multiply(transforms.amplitudes[c], Z) : []));
    const power = sideBySide(...spectra);
    for (let at = 0; at < power.data.length; at++) power.data[at] *= power.data[at];
    return transposeTimes(power, transforms.cosines);
  }

  /** Newton's step: the generator whose Rayleigh quotients at these vectors are the goal. */
  tangentStep(vectors: readonly Matrix[], goal: ByParity): Float64Array {
    const J = this.jacobian(vectors);
    const right = fromColumns([allClasses(goal)]);
    const factors = factorLU(J);
    const tolerance = this.l > 1 ? RANK_TOLERANCE : Number.EPSILON;
    const isSingular = factors.singular || factors.reciprocalCondition() < tolerance;
    return isSingular ? leastSquares(J, right, RANK_TOLERANCE).X.data : factors.solve(right).data;
  }

  /** The generator of the same matrix at Frobenius norm 1. */
  withUnitNorm(generator: Float64Array): Float64Array {
    const { l, k } = this;
    const countOf = (at: number): number => occurrences(l, Math.floor(at / k)) * occurrences(k, at % k);
    const size = norm(generator.map((value, at) => value * Math.sqrt(countOf(at))));
    return generator.map((value) => value / (size || 1));
  }
}
