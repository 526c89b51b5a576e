import { test } from 'vitest';
import { createRandom } from '../../../../../src-core/base/random';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { dot } from '../../../../../src-core/linalg/vector';
import * as measures from '../../../../../src-core/methods/placement/eigenvectors/measures';
import { objectiveOf } from '../../../../../src-core/methods/placement/eigenvectors/objective';
import { eigenvectorSpace, randomPoint } from '../../../../../src-core/methods/placement/eigenvectors/space';
import { planPlacement } from '../../../../../src-core/methods/placement/plan';
import { stepFrom } from '../../../../../src-core/numerics/optimize/line-search';
import { expectRelative } from '../../../../support/numeric';
import { randomPoles } from '../../../../support/placement';

test("each measure's gradient is its derivative", () => {
  const random = createRandom(2);
  const { problem } = planPlacement(
    { A: randomMatrix(random, 7), B: randomMatrix(random, 7, 3) },
    {
      poles: randomPoles(random, 7, 3, 2),
    },
  );
  const space = eigenvectorSpace(problem);
  const gain = measures.squaredGain(randomMatrix(random, 3), randomMatrix(random, 7));
  const conditions = measures.weightedConditions([1, 2, 3, 4, 4, 5, 5]);
  const sum = measures.logarithmOf(measures.sumOfMeasures(conditions, gain));
  for (const measure of [conditions, gain, sum, measures.blendedCondition(0.25), measures.lostVolume]) {
    const objective = objectiveOf(space, measure);
    const [w, direction] = [randomPoint(space, random).map((value) => 2 * value), randomPoint(space, random)];
    const [above, below] = [1e-7, -1e-7].map((step) => objective(stepFrom(w, step, direction)).value);
    expectRelative(dot(objective(w).gradient, direction), (above - below) / 2e-7, 1e-5);
  }
});
