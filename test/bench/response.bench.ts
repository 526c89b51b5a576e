import { runStudy } from '../../src-core/analyses/study';
import { createRandom } from '../../src-core/base/random';
import { identity } from '../../src-core/linalg/matrix';
import { randomMatrix } from '../../src-core/linalg/random-matrix';
import { toDense } from '../../src-core/linalg/sparse/matrix';
import { maxAbs } from '../../src-core/linalg/vector';
import { balanceGramians } from '../../src-core/methods/dynamics/norms/balancing';
import { peakGain } from '../../src-core/methods/dynamics/norms/peak-gain';
import { balanceSystem, standardForm } from '../../src-core/models/system';
import { onRealModel, realModel } from './harness/real-models';
import { dataFile, type Row } from './harness/row';

const GRID = { range: [0.01, 1000], count: 10_000 };
const DENSE_LU = {
  name: 'dense LU at 100 of them',
  language: 'python' as const,
  run: `for w in np.geomspace(0.01, 1000, 100): C @ np.linalg.solve(1j * w * np.eye(len(A)) - A, B)`,
};

const frequencies = (file: string): Row[] => [
  // The peer does a hundredth of the work, so 20 times faster is a ratio of 5.
  onRealModel('10,000 frequencies', file, 'frequency-response', GRID, { peer: DENSE_LU, target: { ratio: 5 } }),
  onRealModel('10,000 by hessenberg', file, 'frequency-response', { ...GRID, method: 'hessenberg' }),
  onRealModel(
    '10,000 by interpolation (error: solves)',
    file,
    'frequency-response',
    { ...GRID, method: 'interpolation', tolerance: 1e-6 },
    { peer: { row: `10,000 by hessenberg, ${file}` }, target: { ratio: 0.25, error: 2500 } },
    ({ fields }) => fields.factorizations,
  ),
];

const peak = (file: string, known: number): Row => ({
  name: `H∞ norm, ${file}`,
  needs: [dataFile(`${file}.mat`)],
  async prepare() {
    const system = standardForm({ kind: 'state-space', ...(await realModel(`${file}.mat`, 'A', 'B', 'C')) });
    return {
      run: () => peakGain(balanceSystem(system)),
      error: ({ gain }) => Math.abs(gain / known - 1),
      inputs: { A: system.A, B: system.B, C: system.C },
    };
  },
  peer: { name: 'Octave', language: 'octave', run: 'g = norm(ss(A, B, C, 0 * C * B), inf, 1e-10)' },
  target: { ratio: { embedded: 8, native: 2 }, error: 1e-7 },
});

const HAMMARLING = `
def factor(S, B):
    L = np.zeros_like(S)
    for k in range(len(S) - 1, -1, -1):
        size = np.linalg.norm(B[k])
        if size < 1e-150: continue
        L[k, k] = t = size / np.sqrt(-2 * S[k, k].real)
        if k == 0: break
        shifted = S[:k, :k].copy()
        shifted.flat[:: k + 1] += S[k, k].conjugate()
        L[:k, k] = -scipy.linalg.solve_triangular(shifted, B[:k] @ B[k].conj() / t + t * S[:k, k], check_finite=False)
        B[:k] -= np.outer(L[:k, k], B[k] / t)
    return L`;

const hankel = (file: string, published: boolean): Row => ({
  name: `Hankel values, ${file}`,
  needs: [dataFile(`${file}.mat`)],
  async prepare() {
    const { hsv, ...matrices } = await realModel(`${file}.mat`, 'A', 'B', 'C', ...(published ? ['hsv'] : []));
    const system = standardForm({ kind: 'state-space', ...matrices });
    // Without published values, those of the unbalanced model are a second opinion.
    const known = () => (hsv ? toDense(hsv).data : balanceGramians(system).hankelValues);
    return {
      run: () => balanceGramians(balanceSystem(system)).hankelValues,
      error: (values) => maxAbs(known().map((value, k) => value - values[k])) / values[0],
      inputs: { A: system.A, B: system.B, C: system.C },
    };
  },
  peer: {
    name: "NumPy's Hammarling",
    language: 'python',
    setup: HAMMARLING,
    run: `S, U = scipy.linalg.schur(A, output='complex')
values = scipy.linalg.svdvals(factor(S.conj().T[::-1, ::-1].copy(), (C @ U).conj().T[::-1].copy())[::-1].conj().T @ factor(S, U.conj().T @ B))`,
  },
  target: { ratio: { native: 2 }, error: 1e-12 },
});

const regulator = (n: number, large = false): Row => ({
  name: `LQR, ${n} states and ${n / 10} inputs`,
  large,
  prepare() {
    const random = createRandom();
    const [A, B] = [randomMatrix(random, n), randomMatrix(random, n, n / 10)];
    return {
      run: () => runStudy({ analysis: 'lqr', model: { kind: 'state-space', A, B }, options: { Q: 1, R: 1 } }),
      error: ({ checks }) => checks[0].value,
      inputs: { A, B, Q: identity(n), R: identity(n / 10) },
    };
  },
  peer: { name: 'solve_continuous_are', language: 'python', run: 'P = scipy.linalg.solve_continuous_are(A, B, Q, R)' },
  target: { ratio: { embedded: 2, native: 0.7 }, error: 1e-9 },
});

export const rows: Row[] = [
  ...frequencies('iss'),
  ...frequencies('beam'),
  // The known values are Octave's, at a tolerance of 1e-10.
  peak('iss', 0.1158873137),
  peak('fom', 102.33605),
  hankel('iss', true),
  hankel('fom', false),
  regulator(200),
  regulator(430, true),
];
