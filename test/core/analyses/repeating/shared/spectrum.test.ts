import { expect, test } from 'vitest';
import { createRandom } from '../../../../../src-core/base/random';
import { study } from '../../../../support/numeric';

const fields = async (analysis, model, options = {}) => (await study(analysis, model, options)).json;

test('regular rings and chains, whose eigenvalues meet poles and trial points, agree with band reduction', async () => {
  const agree = async (analysis, model, method, digits) => {
    const [got, want] = [await fields(analysis, model, { method }), await fields(analysis, model, { method: 'band' })];
    want.eigenvalues.forEach((value, k) => expect(got.eigenvalues[k]).toBeCloseTo(value, digits));
  };
  const random = createRandom(1);
  const whole = (length) => Array.from({ length }, () => random.integer(3) - 1);
  for (let run = 0; run < 150; run++) {
    const size = 3 + random.integer(6);
    const chain = { kind: 'toeplitz', size, band: whole(2 + random.integer(size - 1)) };
    await agree('toeplitz-eigenvalues', chain, 'circulant-brent', 12);
    await agree(
      'periodic-eigenvalues',
      { kind: 'periodic', diagonal: whole(size), coupling: -1 },
      'sturm-determinant',
      6,
    );
  }
  const diagonal = [0.9999999994350188, 1.0000000015871156, 0.9999999994749068];
  await agree('periodic-eigenvalues', { kind: 'periodic', diagonal, coupling: 2 }, 'rank-one-newton', 12);
});
