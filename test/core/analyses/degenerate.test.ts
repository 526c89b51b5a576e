import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ANALYSIS_IDS } from '../../../src-core/analyses/catalogue';
import { DEFORMATIONS, degenerateStudy, outcomeOf } from '../../support/degenerate';
import { randoms } from '../../support/numeric';

const NAMES = Object.keys(DEFORMATIONS);
const { numRuns, seed } = fc.readConfigureGlobal();

test.each(ANALYSIS_IDS)('%s gives a checked answer, a warning or a refusal on degenerate models', async (analysis) => {
  const outcomes = new Map();
  for (const [k, deformation] of NAMES.entries()) {
    const property = fc.asyncProperty(randoms, async (random) => {
      const study = await degenerateStudy(analysis, deformation, random);
      const text = JSON.stringify(study);
      if (outcomes.has(text)) return;
      outcomes.set(
        text,
        await outcomeOf(study).catch((cause) => {
          throw new Error(`${cause.message}\n${text}`, { cause });
        }),
      );
    });
    await fc.assert(property, { numRuns: Math.ceil(numRuns / NAMES.length), seed: seed + k, endOnFailure: true });
  }
  // If all were refused, the analysis itself might never have been reached.
  expect([...outcomes.values()]).toContain('answered');
});

test('an infinite stability radius comes with a warning', async () => {
  const model = { kind: 'second-order', M: 1, K: 4, C: 0.1, B: 0 };
  expect(await outcomeOf({ analysis: 'stability-radius', model, options: { method: 'level-set' } })).toBe('answered');
});
