import { createRandom } from '../../src-core/base/random';
import * as complexMatrix from '../../src-core/linalg/complex-matrix';
import { eigen, symmetricEigen } from '../../src-core/linalg/eigen';
import { frobeniusNorm, scaleSides, subtract, symmetricPart } from '../../src-core/linalg/matrix';
import { multiply, timesTranspose } from '../../src-core/linalg/product';
import { randomMatrix } from '../../src-core/linalg/random-matrix';
import { svd } from '../../src-core/linalg/svd';
import type { Row } from './harness/row';

const difference = (got, want) => frobeniusNorm(subtract(got, want)) / frobeniusNorm(want);

const product = (n: number, large = false): Row => ({
  name: `matrix product, order ${n}`,
  large,
  prepare() {
    const random = createRandom();
    const [A, B, x] = [randomMatrix(random, n), randomMatrix(random, n), randomMatrix(random, n, 1)];
    return {
      run: () => multiply(A, B),
      error: (C) => difference(multiply(C, x), multiply(A, multiply(B, x))),
      inputs: { A, B },
    };
  },
  peer: { name: 'NumPy', language: 'python', run: 'C = A @ B' },
  target: { ratio: { embedded: 5, native: 1.1 }, error: 1e-13 },
});

function decomposition(name: string, make, run, error, peer: string): Row {
  return {
    name,
    prepare() {
      const A = make(createRandom());
      return { run: () => run(A), error: (answer) => error(A, answer), inputs: { A } };
    },
    peer: { name: 'SciPy', language: 'python', run: peer },
    target: { error: 1e-12 },
  };
}

const eigenResidual = (A, { values, vectors }) =>
  complexMatrix.frobeniusNorm(
    complexMatrix.subtract(complexMatrix.multiply(A, vectors), complexMatrix.scaleColumns(vectors, values)),
  ) / complexMatrix.frobeniusNorm(complexMatrix.from(A));

export const rows: Row[] = [
  product(1000),
  product(2150, true),
  decomposition(
    'eigenvectors (dgeev), order 500',
    (random) => randomMatrix(random, 500),
    eigen,
    eigenResidual,
    'scipy.linalg.eig(A)',
  ),
  decomposition(
    'complex eigenvectors (zgeev), order 300',
    (random) => complexMatrix.fromParts(randomMatrix(random, 300), randomMatrix(random, 300)),
    eigen,
    eigenResidual,
    'scipy.linalg.eig(A)',
  ),
  decomposition(
    'singular vectors (dgesdd), order 500',
    (random) => randomMatrix(random, 500),
    svd,
    (A, { U, values, V }) => difference(timesTranspose(scaleSides(null, U, values), V), A),
    'scipy.linalg.svd(A)',
  ),
  decomposition(
    'symmetric eigenvectors (dsyevd), order 500',
    (random) => symmetricPart(randomMatrix(random, 500)),
    symmetricEigen,
    (A, { values, vectors }) => difference(timesTranspose(scaleSides(null, vectors, values), vectors), A),
    "scipy.linalg.eigh(A, driver='evd')",
  ),
];
