import { runStudy } from '../../src-core/analyses/study';
import { createRandom } from '../../src-core/base/random';
import * as complex from '../../src-core/linalg/complex';
import * as complexMatrix from '../../src-core/linalg/complex-matrix';
import { solveComplex } from '../../src-core/linalg/lu';
import { blockDiagonal, fromRows, scale } from '../../src-core/linalg/matrix';
import { multiply, timesTranspose } from '../../src-core/linalg/product';
import { qr } from '../../src-core/linalg/qr';
import { randomMatrix } from '../../src-core/linalg/random-matrix';
import { geomspace } from '../../src-core/linalg/vector';
import { responseAt } from '../../src-core/methods/dynamics/frequency/evaluator';
import type { Row } from './harness/row';

/** Modes from 1 to 100 rad/s with 1 % damping, mixed by a random rotation so that A is dense. */
function denseModel(states: number) {
  const random = createRandom();
  const blocks = Array.from(geomspace(1, 100, states / 2), (frequency) =>
    scale(
      fromRows([
        [-0.01, 1],
        [-1, -0.01],
      ]),
      frequency,
    ),
  );
  const { Q } = qr(randomMatrix(random, states));
  return {
    A: timesTranspose(multiply(Q, blockDiagonal(...blocks)), Q),
    B: randomMatrix(random, states, 3),
    C: randomMatrix(random, 3, states),
  };
}

const BANDED_SOLVES = `
H, Q = scipy.linalg.hessenberg(A, calc_q=True)
n, right, left = len(A), (Q.T @ B).astype(complex), C @ Q
band = np.zeros((n + 2, n), complex, order='F')
for j in range(n):
    band[n - j:n + 2 - (j == n - 1), j] = -H[:j + 2, j]
G = np.empty((len(w), 3, 3), complex)
for k in range(len(w)):
    shifted = band.copy(order='F')
    shifted[n] += 1j * w[k]
    G[k] = left @ scipy.linalg.lapack.zgbsv(1, n - 1, shifted, right, overwrite_ab=True)[2]
phase = np.unwrap(np.angle(G), axis=0)`;

const response = (count: number, method: string, large = false): Row => ({
  name: `${count.toLocaleString('en')} with phase, 270 states, ${method}`,
  large,
  prepare() {
    const { A, B, C } = denseModel(270);
    const w = geomspace(0.1, 1000, count);
    const options = { range: [0.1, 1000], count, method };
    const middle = count >> 1;
    const want = complexMatrix.multiply(
      C,
      solveComplex(complexMatrix.shift(scale(A, -1), complex.of(0, w[middle])), B),
    );
    return {
      run: () => runStudy({ analysis: 'frequency-response', model: { kind: 'state-space', A, B, C }, options }),
      error: ({ fields }) =>
        complexMatrix.frobeniusNorm(complexMatrix.subtract(responseAt(fields.response, middle), want)) /
        complexMatrix.frobeniusNorm(want),
      inputs: { A, B, C, w, want },
    };
  },
  peer: {
    name: 'zgbsv',
    language: 'python',
    run: BANDED_SOLVES,
    error: 'np.linalg.norm(G[len(w) // 2] - want) / np.linalg.norm(want)',
  },
  target: { ratio: method === 'auto' ? { embedded: 0.5, native: 0.33 } : {}, error: 1e-10 },
});

export const rows: Row[] = [response(10_000, 'auto'), response(10_000, 'hessenberg'), response(100_000, 'auto', true)];
