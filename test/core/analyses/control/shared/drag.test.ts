/** A drag reruns a placement on one model object, and so starts from the open-loop work that is kept with it. */
import { expect, test } from 'vitest';
import { resultToJson, runStudy } from '../../../../../src-core/analyses/study';
import { createRandom } from '../../../../../src-core/base/random';
import { symmetricPart } from '../../../../../src-core/linalg/matrix';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { parseModel } from '../../../../../src-core/models/model';

const random = createRandom(3);
const plant = {
  kind: 'state-space',
  // Its poles are real, so any two of them may move.
  A: symmetricPart(randomMatrix(random, 4)),
  B: randomMatrix(random, 4, 2),
  C: randomMatrix(random, 2, 4),
};
const structure = {
  kind: 'second-order',
  M: [
    [1, 0],
    [0, 2],
  ],
  K: [
    [200, -100],
    [-100, 200],
  ],
  B: [
    [1, 0],
    [0, 1],
  ],
};
const requests = [
  { poles: [-1, -2] },
  { poles: [-1.5, -2] },
  { poles: [-1, -2, -3, -4] },
  { poles: [-1, -2, -3, -5] },
  { poles: [-1, -2] },
];

/** What a study publishes and shows. */
async function answer(analysis, model, options) {
  const outcome = await runStudy({ analysis, model, options });
  return { result: resultToJson(outcome), view: outcome.present() };
}

test.each([
  ['place-poles', plant, [{}, { observer: true }, { rankTolerance: 1e-9 }]],
  ['place-vibration-poles', structure, [{}, { method: 'levenberg-marquardt' }]],
])('%s gives the same bits after other requests as on a fresh model', async (analysis, model, variants) => {
  const kept = parseModel(model);
  for (const request of requests) {
    for (const variant of variants) {
      const options = { ...request, ...variant };
      expect(await answer(analysis, kept, options)).toEqual(await answer(analysis, model, options));
    }
  }
});
