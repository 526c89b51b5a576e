/** Models and properties that the tests of several dynamic analyses share. */
import fc from 'fast-check';
import * as complex from '../../src-core/linalg/complex';
import * as m from '../../src-core/linalg/matrix';
import { convertModel } from '../../src-core/models/convert';
import { parseModel } from '../../src-core/models/model';
import { polynomialFromRoots } from '../../src-core/numerics/polynomial';
import { randoms, sizes, study } from './numeric';
import { randomModel } from './systems';

export const structure = (fields) => ({ kind: 'second-order', ...fields });

export const forModels = (check) =>
  fc.assert(
    fc.asyncProperty(
      randoms,
      sizes(1, 8),
      sizes(1, 3),
      sizes(1, 3),
      fc.constantFrom(undefined, 0.5),
      (random, n, inputs, outputs, dt) => check(randomModel(random, n, inputs, outputs, dt), random),
    ),
    { numRuns: 15 },
  );

export const sample = async (model, dt, method = 'zoh') =>
  (await study('discretize', model, { dt, method })).fields.model;

export const decades = (random, low, high) => 10 ** (low + (high - low) * random.uniform());

export const withRoots = (...roots) => polynomialFromRoots(roots.map((root) => complex.of(root)));

export const asStates = (model) => convertModel(parseModel(model), ['state-space']);

export const unit = (n, k) => m.matrixOf(n, 1, (i) => Number(i === k));

/** Links between neighbours, and `ground` from the first coordinate to the ground. */
export const links = (values, ground = 0) =>
  m.matrixOf(values.length + 1, values.length + 1, (i, j) => {
    if (i === j) return (i === 0 ? ground : values[i - 1]) + (values[i] ?? 0);
    return Math.abs(i - j) === 1 ? -values[Math.min(i, j)] : 0;
  });
