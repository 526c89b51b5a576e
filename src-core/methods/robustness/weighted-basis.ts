import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { ComplexMatrix } from '../../linalg/types';

const { adjoint, multiply } = complexMatrix;

/** A column of which less than this share is left after orthogonalising counts as dependent. */
const DEPENDENT = 1e-12;
/** Of Gram-Schmidt, which loses orthogonality on nearly dependent columns unless it is repeated. */
const PASSES = 3;

/** A unit vector, and its image under the weight. */
interface BasisColumn {
  vector: ComplexMatrix;
  image: ComplexMatrix;
}

function weightedLength(x: ComplexMatrix, image: ComplexMatrix): number {
  return Math.sqrt(Math.abs(multiply(adjoint(x), image).re[0]));
}

/**
 * Growing columns that are orthonormal in the inner product x^H weigh(y), and their images under
 * `weigh`.
 */
export class WeightedBasis {
  vectors: ComplexMatrix;
  images: ComplexMatrix;

  constructor(
    order: number,
    private readonly weigh: (x: ComplexMatrix) => ComplexMatrix,
  ) {
    this.vectors = complexMatrix.zeros(order, 0);
    this.images = complexMatrix.zeros(order, 0);
  }

  /** The column that x would add; null if it lies in the span already. */
  orthonormalize(x: ComplexMatrix): BasisColumn | null {
    if (this.vectors.cols === x.rows) return null;
    const before = weightedLength(x, this.weigh(x));
    let rest = x;
    for (let pass = 0; pass < PASSES; pass++) {
      const coefficients = adjoint(multiply(adjoint(rest), this.images));
      rest = complexMatrix.subtract(rest, multiply(this.vectors, coefficients));
    }
    const image = this.weigh(rest);
    const after = weightedLength(rest, image);
    if (!(after > DEPENDENT * before)) return null;
    const factor = complex.of(1 / after);
    return { vector: complexMatrix.scale(rest, factor), image: complexMatrix.scale(image, factor) };
  }

  append({ vector, image }: BasisColumn): void {
    this.vectors = complexMatrix.fromBlocks([[this.vectors, vector]]);
    this.images = complexMatrix.fromBlocks([[this.images, image]]);
  }

  /** Appends whatever each column of X adds. */
  extend(X: ComplexMatrix): void {
    for (let j = 0; j < X.cols; j++) {
      const added = this.orthonormalize(complexMatrix.column(X, j));
      if (added) this.append(added);
    }
  }
}
