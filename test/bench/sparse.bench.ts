import { runStudy } from '../../src-core/analyses/study';
import { createRandom } from '../../src-core/base/random';
import * as complex from '../../src-core/linalg/complex';
import { lowestModes } from '../../src-core/linalg/sparse/lowest-modes';
import { maxAbs } from '../../src-core/linalg/vector';
import { mesh } from '../support/sparse';
import type { Row } from './harness/row';

const COUNT = 20;

const solver = ({ K, M }) => lowestModes(K, M, COUNT).values;

/** With its validation and its checks, which the peer has not. */
async function study({ K, M }) {
  const { fields } = await runStudy({
    analysis: 'modes',
    model: { kind: 'second-order', K, M },
    options: { count: COUNT },
  });
  return Float64Array.from(fields.poles, (pole) => complex.abs(pole) ** 2);
}

const modes = (name: string, side: number, dimensions: number, run, rest: Partial<Row> = {}): Row => ({
  name: `20 modes, ${name}`,
  prepare() {
    const { K, M, eigenvalues } = mesh(side, dimensions, { random: createRandom() });
    const exact = eigenvalues.slice(0, COUNT);
    return {
      run: () => run({ K, M }),
      error: (values) => maxAbs(exact.map((value, k) => values[k] / value - 1)),
      inputs: { K, M, exact },
    };
  },
  peer: {
    name: 'eigsh',
    language: 'python',
    run: `values, shapes = scipy.sparse.linalg.eigsh(K, ${COUNT}, M, sigma=0)`,
    error: 'abs(np.sort(values) / exact - 1).max()',
  },
  target: { ratio: { embedded: 1.5, native: 1 }, megabytes: 2000, error: 1e-10 },
  ...rest,
});

export const rows: Row[] = [
  modes('plane mesh of 22,500', 150, 2, study),
  modes('plane mesh of 22,500, solver alone', 150, 2, solver),
  modes('plane mesh of 225,625', 475, 2, study, { large: true }),
  modes('solid mesh of 27,000', 30, 3, study, { large: true, target: { error: 1e-10 } }),
];
