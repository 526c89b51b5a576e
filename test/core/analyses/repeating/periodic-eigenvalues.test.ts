import { expect, test } from 'vitest';
import { createRandom } from '../../../../src-core/base/random';
import { study } from '../../../support/numeric';

const fields = async (analysis, model, options = {}) => (await study(analysis, model, options)).json;

test.each(['band', 'rank-one', 'rank-one-newton', 'sturm-determinant', 'sturm-elimination', 'sturm-pivoted'])(
  '%s solves Kx = λMx on random rings',
  async (method) => {
    const random = createRandom(3);
    for (const length of [3, 4, 5, 12, 25]) {
      const list = () => Array.from({ length }, () => random.normal());
      const model = { kind: 'periodic', diagonal: list(), coupling: list(), mass: list().map(Math.exp) };
      const { residuals } = await fields('periodic-eigenvalues', model, { method, vectors: true });
      expect(Math.max(...residuals)).toBeLessThan(1e-10);
    }
  },
);
