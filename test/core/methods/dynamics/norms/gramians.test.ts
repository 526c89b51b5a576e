import fc from 'fast-check';
import { test } from 'vitest';
import { timesTranspose, transposeTimes } from '../../../../../src-core/linalg/product';
import { gramianFactors } from '../../../../../src-core/methods/dynamics/norms/gramians';
import { dual } from '../../../../../src-core/models/system';
import { solveLyapunov } from '../../../../../src-core/numerics/equations/sylvester';
import { expectClose, randoms, randomSystem, sizes } from '../../../../support/numeric';

const sampleTimes = fc.constantFrom(undefined, 0.1);

test("Hammarling's factors give the Gramians of Bartels and Stewart", () =>
  fc.assert(
    fc.property(randoms, sizes(1, 15), sizes(1, 3), sampleTimes, (random, n, inputs, dt) => {
      const system = randomSystem(random, n, inputs, 2, dt);
      const { controllabilityFactor, observabilityFactor } = gramianFactors(system);
      for (const [L, { A, C }] of [
        [controllabilityFactor, dual(system)],
        [observabilityFactor, system],
      ]) {
        expectClose(timesTranspose(L, L), solveLyapunov(A, transposeTimes(C, C), Boolean(dt)), 1e-10);
      }
    }),
  ));
