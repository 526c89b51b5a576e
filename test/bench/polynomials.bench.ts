import { runStudy } from '../../src-core/analyses/study';
import { createRandom } from '../../src-core/base/random';
import { eigenvalues } from '../../src-core/linalg/eigen';
import { fromRows, subtract } from '../../src-core/linalg/matrix';
import { multiply } from '../../src-core/linalg/product';
import { randomMatrix } from '../../src-core/linalg/random-matrix';
import { randomSystem } from '../support/numeric';
import { denseSystem, lineGrid, plantedSystem, pointError } from '../support/polynomials';
import type { Row } from './harness/row';

const nullSpace = (method: string, degree: number, rest: Partial<Row>): Row => ({
  name: `null space, ${method}, degree ${degree}`,
  prepare() {
    const model = denseSystem(createRandom(1), 'xy', [degree, degree]);
    return {
      run: () => runStudy({ analysis: 'macaulay-null-space', model, options: { method } }),
      error: ({ fields }) => (fields.nullity === degree ** 2 ? fields.residual : Infinity),
    };
  },
  ...rest,
});

export const rows: Row[] = [
  {
    name: 'pencil, 81 crossings of a line grid',
    prepare() {
      const { model, points, upright, level } = lineGrid(createRandom(1), 9);
      return {
        run: () => runStudy({ analysis: 'solve-polynomials', model, options: { method: 'bivariate-pencil' } }),
        error: ({ fields }) => pointError(fields.solutions, points),
        inputs: { P: fromRows(upright), Q: fromRows(level) },
      };
    },
    peer: {
      name: 'SciPy, 200 starts',
      language: 'python',
      setup: [
        'import scipy.optimize',
        'from numpy.polynomial.polynomial import polyval2d',
        'from scipy.signal import convolve2d',
        'from functools import reduce',
        'p, q = (reduce(convolve2d, [np.array([[b, a], [1, 0]]) for a, b in lines]) for lines in (P, Q))',
        'f = lambda v: [polyval2d(v[0], v[1], p), polyval2d(v[1], v[0], q)]',
        'starts = np.random.default_rng(1).uniform(-1.1, 1.1, (200, 2))',
      ].join('\n'),
      run: 'found = [scipy.optimize.root(f, start).x for start in starts]',
    },
    target: { ratio: 0.5, error: 1e-13 },
  },
  nullSpace('fast', 32, { target: { error: 1e-11 } }),
  nullSpace('svd', 48, { large: true }),
  nullSpace('fast', 48, { large: true, peer: { row: 'null space, svd, degree 48' }, target: { ratio: 0.75 } }),
  {
    name: 'bender-telen, 400 roots of two curves of degree 20',
    prepare() {
      const model = denseSystem(createRandom(1), 'xy', [20, 20]);
      return {
        run: () => runStudy({ analysis: 'solve-polynomials', model, options: { domain: 'complex' } }),
        error: ({ fields }) => (fields.solutions.length === 400 ? Math.max(...fields.backwardErrors) : Infinity),
      };
    },
    target: { seconds: { native: 2, embedded: 10 }, error: 1e-14 },
  },
  {
    name: 'incremental, 159 roots of six equations of degree 8 from 560 monomials',
    prepare() {
      const { model, points } = plantedSystem(createRandom(1), 'xyz', 8, 6);
      return {
        run: () => runStudy({ analysis: 'solve-polynomials', model, options: { tuple: 'incremental' } }),
        error: ({ fields }) => (fields.details.monomialCount === 560 ? pointError(fields.solutions, points) : Infinity),
      };
    },
    target: { error: 1e-9 },
  },
  {
    name: 'output-feedback, 14 gains for 8 states',
    prepare() {
      const random = createRandom(1);
      const { A, B, C } = randomSystem(random, 8, 2, 4);
      const poles = eigenvalues(subtract(A, multiply(B, randomMatrix(random, 2, 4), C)));
      return {
        run: () =>
          runStudy({ analysis: 'output-feedback', model: { kind: 'state-space', A, B, C }, options: { poles } }),
        error: ({ fields }) => (fields.complexCount === 14 ? Math.max(...fields.poleErrors) : Infinity),
      };
    },
    target: { seconds: 1, error: 1e-7 },
  },
];
