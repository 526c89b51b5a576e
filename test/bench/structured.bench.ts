import { runStudy } from '../../src-core/analyses/study';
import { symmetricEigenvalues } from '../../src-core/linalg/eigen';
import { toDense } from '../../src-core/linalg/sparse/matrix';
import { sum } from '../../src-core/linalg/vector';
import { convertModel } from '../../src-core/models/convert';
import { parseModel } from '../../src-core/models/model';
import { convectionDiffusion, ELLIPSOIDS } from '../support/structured';
import type { Row } from './harness/row';

const structure = (model) => convertModel(parseModel(model), ['second-order']);

const row = (name: string, analysis: string, model, options, error, rest: Partial<Row> = {}): Row => ({
  name,
  prepare: () => ({ run: () => runStudy({ analysis, model, options }), error }),
  ...rest,
});

const firstCheck = ({ checks }) => checks[0].value;
const residual = ({ fields }) => fields.residual;

const BAND = [7, -3, -1, 0.75, -0.25];
const chain = (size: number, method: string, rest: Partial<Row> = {}): Row =>
  row(
    `10 lowest of a chain of ${size}, ${method}`,
    'toeplitz-eigenvalues',
    { kind: 'toeplitz', size, band: BAND },
    { method, count: 10 },
    firstCheck,
    rest,
  );

const ring = (size: number) => ({ kind: 'periodic', size, diagonal: '3.1 + cos(k)^2', coupling: '-1 - sin(3*k)/2' });

/** `setup` makes the same A and b in Python. */
const iteration = (name: string, model, options, setup: string): Row =>
  row(name, 'solve-linear', model, { method: 'chebyshev-moments', b: 1, ...options }, residual, {
    peer: {
      name: 'GMRES(20)',
      language: 'python',
      setup: `from scipy.sparse import diags, kronsum\n${setup}\nA = A.tocsr(); b = np.ones(A.shape[0])`,
      run: `x, _ = scipy.sparse.linalg.gmres(A, b, rtol=${options.tolerance}, restart=20, maxiter=500)`,
      error: 'np.linalg.norm(b - A @ x) / np.linalg.norm(b)',
    },
    target: { ratio: 1.5, error: options.tolerance },
  });

const line = (side: number, lower: number, middle: number, upper: number) =>
  `diags([${lower}, ${middle}, ${upper}], [-1, 0, 1], (${side}, ${side}), dtype=float)`;

const flow = convectionDiffusion(200, 80, 80, 40, 0.015);
const [centre, behind, ahead] = flow.stencil.map(({ value }) => value);
const heat = {
  kind: 'grid',
  size: [50, 50, 50],
  stencil: [
    { offset: [0, 0, 0], value: 6.01 },
    ...[0, 1, 2].flatMap((axis) =>
      [-1, 1].map((step) => ({ offset: [0, 0, 0].with(axis, step), value: -1 + 0.1 * step })),
    ),
  ],
};

export const rows: Row[] = [
  chain(20_000, 'band'),
  chain(20_000, 'circulant-brent', { peer: { row: '10 lowest of a chain of 20000, band' }, target: { ratio: 1 / 20 } }),
  chain(300_000, 'circulant-brent', {
    peer: {
      name: 'eigsh',
      language: 'python',
      setup: `K = scipy.sparse.diags([${[...BAND.slice(1).reverse(), ...BAND]}], range(-4, 5), (300000, 300000), format='csc')`,
      run: 'scipy.sparse.linalg.eigsh(K, 10, sigma=0, return_eigenvectors=False)',
    },
    target: { ratio: 1, error: 0 },
  }),
  {
    name: 'ring of 3000, dense',
    prepare() {
      const K = toDense(structure(ring(3000)).K);
      const trace = sum(K.data.filter((_, at) => at % 3001 === 0));
      return { run: () => symmetricEigenvalues(K), error: (values) => Math.abs(sum(values) / trace - 1) };
    },
  },
  row('ring of 3000, band', 'periodic-eigenvalues', ring(3000), { method: 'band' }, firstCheck, {
    peer: { row: 'ring of 3000, dense' },
    target: { ratio: 0.1 },
  }),
  {
    name: 'solve a ring of a million, odd-even',
    prepare() {
      const size = 1_000_000;
      const list = (entry) => Float64Array.from({ length: size }, (_, k) => entry(k));
      const [diagonal, coupling] = [list((k) => 3.1 + Math.cos(k) ** 2), list((k) => -1 - Math.sin(3 * k) / 2)];
      const [model, b] = [{ kind: 'periodic', diagonal, coupling }, list(Math.sin)];
      return {
        run: () => runStudy({ analysis: 'solve-linear', model, options: { method: 'odd-even', b } }),
        error: residual,
        inputs: { diagonal, coupling, b },
      };
    },
    peer: {
      name: 'SuperLU',
      language: 'python',
      setup: `n = len(b); A = scipy.sparse.diags([coupling[-1:], coupling[:-1], diagonal, coupling[:-1], coupling[-1:]], [1 - n, -1, 0, 1, n - 1], format='csc')`,
      run: 'x = scipy.sparse.linalg.splu(A).solve(b)',
    },
    target: { ratio: 0.2 },
  },
  iteration(
    'convection, 40,000 unknowns',
    flow,
    { tolerance: 1.9e-13, fitEvery: 35, maxFits: 9 },
    `T = ${line(200, behind, centre / 2, ahead)}; A = kronsum(T, T)`,
  ),
  iteration(
    'heat, 125,000 unknowns',
    heat,
    { tolerance: 1e-9 },
    `T = ${line(50, -1.1, 6.01 / 3, -0.9)}; A = kronsum(kronsum(T, T), T)`,
  ),
  row(
    'three ellipsoids',
    'integrate-volume',
    ELLIPSOIDS.model,
    ELLIPSOIDS.options,
    ({ fields }) => Math.abs(fields.integral / ELLIPSOIDS.potential - 1),
    { target: { seconds: 2, error: 2e-5 } },
  ),
];
