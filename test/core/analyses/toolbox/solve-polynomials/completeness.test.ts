import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runStudy } from '../../../../../src-core/analyses/study';
import { expectChecksPass, randoms, sizes, study } from '../../../../support/numeric';
import { denseSystem, inUnits, system } from '../../../../support/polynomials';

test('in any units, the checks pass a whole list and miss no dropped solution', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(-9, 9), sizes(-9, 9), async (random, a, b) => {
      const model = inUnits(denseSystem(random, 'xy', [3, 3]), 10 ** a, 10 ** b);
      const outcome = await runStudy({ analysis: 'solve-polynomials', model });
      expectChecksPass(outcome);
      const { solutions, multiplicities, sensitivities } = outcome.fields;
      const short = {
        solutions: solutions.slice(1),
        multiplicities: multiplicities.slice(1),
        sensitivities: sensitivities.slice(1),
      };
      expect(outcome.check(short)).toContainEqual(expect.objectContaining({ name: 'Completeness', verdict: 'warn' }));
    }),
    { numRuns: 8 },
  ));

test('an empty list is vouched for by a whole search alone', async () => {
  const small = await study('solve-polynomials', system('xy', ['x^2 + y^2 + 1', 'x*y - 1']));
  expect(small.checks).toMatchObject([{ name: 'Completeness', verdict: 'pass' }]);
  const large = await study('solve-polynomials', system('x', ['x^100 + 1']));
  expect(large.checks).toEqual([]);
});
