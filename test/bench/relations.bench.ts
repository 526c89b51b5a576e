import { runStudy } from '../../src-core/analyses/study';
import { createRandom } from '../../src-core/base/random';
import { realPart } from '../../src-core/linalg/complex-matrix';
import { fromRows, toRows } from '../../src-core/linalg/matrix';
import { missedBy, noisyBasis, noisyFamily, randomPoints, table } from '../support/relations';
import type { Row } from './harness/row';

const NOISE = 1e-4;

/** The first `laws` columns are products of two later ones, and a sixth is stuck. The error counts laws missed. */
const search = (name: string, rows: number, cols: number, laws: number, options, target: Row['target']): Row => ({
  name: `${name}, ${rows} rows of ${cols} to degree ${options.maxDegree}`,
  prepare() {
    const points = randomPoints(createRandom(), rows, cols).map((row) =>
      row.map((x, k) => (k < laws ? row[k + laws] * row[k + laws + 1] + NOISE * x : k === 5 ? 400 : x)),
    );
    const model = { ...table(points), points: fromRows(points) };
    return {
      run: () => runStudy({ analysis: 'find-relations', model, options }),
      error: ({ fields }) =>
        Math.max(
          0,
          laws - fields.relations.filter(({ borderTerm }) => borderTerm.reduce((a, b) => a + b) === 2).length,
        ),
    };
  },
  target: { ...target, error: 0 },
});

export const rows: Row[] = [
  search('abm', 3000, 6, 2, { tolerance: 0.02, maxDegree: 6 }, { seconds: 1 }),
  search('abm', 100_000, 5, 1, { tolerance: 0.1, maxDegree: 4 }, { seconds: 2 }),
  search('nbm', 100_000, 5, 1, { noise: [2, 2, 2, 2, 2].map((k) => k * NOISE), maxDegree: 2 }, { megabytes: 1000 }),
  {
    name: "simqdiag, 55 points in 3 variables (error: over eigenvector's)",
    prepare() {
      const random = createRandom();
      const points = randomPoints(random, 55, 3);
      const model = noisyBasis(random, points, 1e-9);
      const run = (method = 'simqdiag') => runStudy({ analysis: 'recover-points', model, options: { method } });
      const miss = ({ fields }) => missedBy(toRows(realPart(fields.points)), points);
      return { run: () => run(), error: async (answer) => miss(answer) / miss(await run('eigenvector')) };
    },
    target: { seconds: 0.3, error: 0.1 },
  },
  {
    name: 'joint-diagonalize, 4 matrices of order 200',
    prepare() {
      const { model, values } = noisyFamily(createRandom(), 200, 4, 1e-6);
      return {
        run: () => runStudy({ analysis: 'joint-diagonalize', model, options: {} }),
        error: ({ fields }) => missedBy(toRows(realPart(fields.eigenvalues)), values),
      };
    },
    target: { seconds: 10, error: 1e-4 },
  },
];
