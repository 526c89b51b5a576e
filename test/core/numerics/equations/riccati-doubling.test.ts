import { test } from 'vitest';
import { createRandom } from '../../../../src-core/base/random';
import { eigenvalues } from '../../../../src-core/linalg/eigen';
import * as m from '../../../../src-core/linalg/matrix';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { preciseRegulator } from '../../../../src-core/numerics/equations/regulator';
import { solveRiccati } from '../../../../src-core/numerics/equations/riccati';
import { solveByDoubling } from '../../../../src-core/numerics/equations/riccati-doubling';
import * as precise from '../../../../src-core/numerics/precise/matrix';
import { precisePoles } from '../../../../src-core/numerics/precise/poles';
import { expectClose, expectSameSet } from '../../../support/numeric';

test.each([false, true])('doubling agrees with the Schur form (sampled: %s)', (sampled) => {
  const random = createRandom(5);
  const [A, B] = [randomMatrix(random, 5), randomMatrix(random, 5, 2)];
  const problem = { A, B, Q: m.identity(5), R: m.identity(2), N: m.scale(randomMatrix(random, 5, 2), 0.1), sampled };
  expectClose(solveByDoubling(preciseRegulator(problem)).high, solveRiccati(problem).P, 1e-13);
  expectSameSet(precisePoles(precise.of(A), sampled), eigenvalues(A));
});
