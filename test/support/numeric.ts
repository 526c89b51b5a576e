import fc from 'fast-check';
import { expect } from 'vitest';
import { resultToJson, runStudy } from '../../src-core/analyses/study';
import { createRandom } from '../../src-core/base/random';
import * as complex from '../../src-core/linalg/complex';
import * as complexMatrix from '../../src-core/linalg/complex-matrix';
import { eigenvalues } from '../../src-core/linalg/eigen';
import { scale, shift } from '../../src-core/linalg/matrix';
import { randomMatrix } from '../../src-core/linalg/random-matrix';
import { pairByDistance } from '../../src-core/numerics/assignment';

/** Starts afresh for each attempt at shrinking, and prints as its seed. */
const repeatable = (seed) => ({
  ...createRandom(seed),
  [fc.cloneMethod]: () => repeatable(seed),
  [fc.toStringMethod]: () => `createRandom(${seed})`,
});

/** A seeded random source for `fc.property`. */
export const randoms = fc.noShrink(fc.integer()).map(repeatable);

export const sizes = (min, max) => fc.integer({ min, max });

export const randomComplexMatrix = (random, rows, cols = rows) =>
  complexMatrix.fromParts(randomMatrix(random, rows, cols), randomMatrix(random, rows, cols));

/** A stable system; sampled if `dt` is given. */
export function randomSystem(random, n, inputs = 1, outputs = 1, dt = undefined) {
  const raw = randomMatrix(random, n);
  const poles = eigenvalues(raw);
  const A = dt
    ? scale(raw, 0.9 / Math.max(...poles.map(complex.abs)))
    : shift(raw, -0.1 - Math.max(...poles.map((pole) => pole.re)));
  const [B, C, D] = [
    randomMatrix(random, n, inputs),
    randomMatrix(random, outputs, n),
    randomMatrix(random, outputs, inputs),
  ];
  return { A, B, C, D, dt };
}

/** Dense matrices, real or complex, agree to `tolerance` times the larger of 1 and the size of `want`. */
export function expectClose(got, want, tolerance = 1e-12) {
  const size = (A) => complexMatrix.frobeniusNorm(complexMatrix.from(A));
  expect(size(complexMatrix.subtract(got, want))).toBeLessThanOrEqual(tolerance * Math.max(1, size(want)));
}

export function expectRelative(got, want, tolerance) {
  expect(Math.abs(got - want), `${got} against ${want}`).toBeLessThanOrEqual(tolerance * Math.abs(want));
}

/** Two lists of complex numbers agree in some order. */
export function expectSameSet(got, want, tolerance = 1e-9) {
  expect(got.length).toBe(want.length);
  pairByDistance(want, got).forEach((j, i) => {
    expect(complex.distance(got[j], want[i])).toBeLessThanOrEqual(tolerance * Math.max(1, complex.abs(want[i])));
  });
}

/** Runs a study and presents it. Gives the outcome, its `view`, and its fields as `json`. */
export async function study(analysis, model, options = {}) {
  const outcome = await runStudy({ analysis, model, options });
  return { ...outcome, json: resultToJson(outcome), view: outcome.present() };
}

export function expectChecksPass(outcome) {
  expect(outcome.checks.length).toBeGreaterThan(0);
  expect(outcome.checks.filter(({ verdict }) => verdict !== 'pass')).toEqual([]);
}
