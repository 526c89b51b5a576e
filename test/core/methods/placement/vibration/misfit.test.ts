import { test } from 'vitest';
import { createRandom } from '../../../../../src-core/base/random';
import { add, fromColumns, matrixOf, scale, transpose } from '../../../../../src-core/linalg/matrix';
import { multiplyVector, transposeTimes } from '../../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { dot, indices, vectorOf } from '../../../../../src-core/linalg/vector';
import { poleFitting } from '../../../../../src-core/methods/placement/vibration/misfit';
import { stepFrom } from '../../../../../src-core/numerics/optimize/line-search';
import { expectClose, expectRelative } from '../../../../support/numeric';
import { randomPoles } from '../../../../support/placement';

test("the misfit's gradient and Hessian are its derivatives", () => {
  const random = createRandom(6);
  const A = matrixOf(6, 6, (i, j) => random.normal() * 4 ** (i - j));
  const fitting = poleFitting(A, randomMatrix(random, 6, 2), randomPoles(random, 6, 2, 2));
  const [gain, direction] = indices(2).map(() => vectorOf(12, () => 1e-3 * random.normal()));
  const [here, above, below] = [0, 1e-5, -1e-5].map((step) => fitting.at(stepFrom(gain, step, direction)));
  const gradient = ({ jacobian, residual }) => fromColumns([multiplyVector(transpose(jacobian()), residual)]);
  expectRelative(dot(gradient(here).data, direction), (above.value - below.value) / 2e-5, 1e-6);
  const hessian = add(transposeTimes(here.jacobian(), here.jacobian()), here.curvature());
  expectClose(
    fromColumns([multiplyVector(hessian, direction)]),
    scale(add(gradient(above), gradient(below), -1), 1 / 2e-5),
    1e-6,
  );
});
