import fc from 'fast-check';
import { test } from 'vitest';
import { multiply } from '../../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { stateInSections } from '../../../../../src-core/methods/dynamics/realization/section-states';
import { workingForm } from '../../../../../src-core/methods/dynamics/realization/sections';
import { parseModel } from '../../../../../src-core/models/model';
import { expectClose, randoms, sizes } from '../../../../support/numeric';

test('the state in sections is the one that T takes back, for each input', () =>
  fc.assert(
    fc.property(randoms, sizes(1, 6), sizes(1, 6), (random, first, second) => {
      const den = [first, second].map((order) => [1, ...randomMatrix(random, order, 1).data]);
      const form = workingForm(parseModel({ kind: 'transfer-function', num: [[[1], [1]]], den: [den], dt: 1 }));
      const x = randomMatrix(random, first + second, 1);
      expectClose(multiply(form.toStandard(), stateInSections(form.system.A, x)), x, 1e-10);
    }),
  ));
