import { runStudy } from '../../src-core/analyses/study';
import { createRandom } from '../../src-core/base/random';
import { identity } from '../../src-core/linalg/sparse/matrix';
import { indices, norm } from '../../src-core/linalg/vector';
import { parseModel } from '../../src-core/models/model';
import { manganese12, membrane, noisyChain, spinChain } from '../support/inverse';
import type { Row } from './harness/row';

const fieldsOf = async (analysis, model, options) => (await runStudy({ analysis, model, options })).fields;

/** `make` gives the model, the options, and the error of a result's fields. `seconds` holds for native LAPACK. */
const row = (name, analysis, seconds, error, make): Row => ({
  name,
  target: { seconds: { native: seconds }, error },
  async prepare() {
    const made = await make(createRandom(1));
    const model = parseModel(made.model);
    // A copy for each run, since work is kept with a model's object.
    return { run: () => fieldsOf(analysis, { ...model }, made.options), error: made.error };
  },
});

const spectrum = (n, options) => (random) => {
  const eigenvalues = indices(n).map(() => random.uniform() - 0.5);
  return { model: { kind: 'spectrum', eigenvalues }, options, error: ({ residual }) => residual / norm(eigenvalues) };
};

const chain = (n) => (random) => {
  const { model, prior } = noisyChain(random, n, 7, 0.01);
  return {
    model,
    options: { prior, noise: 0.015 },
    error: (fields) => Math.abs(fields.residual / fields.residualBound - 1),
  };
};

/** Targets that the family has at `truth`. The error is the share of the misfit that is left. */
async function fit(model, truth, count, options) {
  const probe = { match: 'smallest', eigenvalues: indices(count), start: truth, maxIterations: 0 };
  const { eigenvalues } = await fieldsOf('fit-eigenvalues', model, probe);
  return {
    model,
    options: { match: 'smallest', eigenvalues, ...options },
    error: ({ history }) => Math.sqrt(history.at(-1) / history[0]),
  };
}

const update = (rows, cols, count, modes) => async (random) => {
  const { K, stiffnesses } = membrane(rows, cols, count);
  const model = { kind: 'second-order', M: identity(rows * cols), K };
  const probe = { stiffnesses, frequencies: indices(modes).map((k) => k + 1), maxIterations: 0 };
  const start = stiffnesses.map(() => 0.4 * random.uniform() - 0.2);
  const { frequencies } = await fieldsOf('update-model', model, { ...probe, start });
  return { model, options: { stiffnesses, frequencies }, error: ({ objective }) => Math.sqrt(2 * objective) };
};

const gradientSteps = (maxIterations) => ({ method: 'riemannian-gradient', maxIterations });

export const rows: Row[] = [
  row('Toeplitz, order 600', 'inverse-toeplitz', 2.4, 1e-13, spectrum(600, {})),
  row('Toeplitz, prolate clusters of order 100', 'inverse-toeplitz', 0.1, 1e-13, async () => {
    const toeplitz = indices(100).map((r) => (r ? Math.sin((Math.PI * r) / 2) / (Math.PI * r) : 0));
    const { options } = await fit({ kind: 'affine-family', basis: [{ size: 100, toeplitz }] }, [1], 100, {});
    return {
      model: { kind: 'spectrum', eigenvalues: options.eigenvalues },
      error: ({ residual }) => residual / norm(options.eigenvalues),
    };
  }),
  row('Block Toeplitz, 20 × 20', 'inverse-block-toeplitz', 1.8, 1e-13, spectrum(400, { blocks: 20, blockSize: 20 })),
  row('Smoothing Newton, 40 masses', 'identify-chain', 0.06, 1e-6, chain(40)),
  row('Smoothing Newton, 500 masses', 'identify-chain', 0.14, 1e-6, chain(500)),
  row('Riemannian gradient, order 5000, 8 steps', 'fit-eigenvalues', 1.62, 1, () => {
    const basis = indices(40).map((k) => ({
      size: 5000,
      toeplitz: indices(k + 2).map((lag) => Number(lag === k + 1)),
    }));
    const eigenvalues = indices(20).map((k) => -110 + 0.2 * k);
    return {
      model: { kind: 'affine-family', basis },
      options: { ...gradientSteps(8), match: 'smallest', eigenvalues, start: basis.map(() => 1) },
      error: ({ history }) => Math.sqrt(history.at(-1) / history[0]),
    };
  }),
  row('Riemannian gradient, order 32400, 3 steps', 'fit-eigenvalues', 4.8, 1, () => {
    const { O20, exchange, identity } = spinChain([2, 2, 2.5, 2.5, 2.5, 2.5]);
    return fit({ kind: 'affine-family', basis: [O20, exchange, identity] }, [-1, 20, 0], 16, {
      ...gradientSteps(3),
      start: [-1.2, 21, 0],
    });
  }),
  row('Gauss-Newton, manganese-12', 'fit-eigenvalues', 0.05, 1e-3, () => {
    const { model, truth, start } = manganese12();
    return fit(model, truth, 21, { start });
  }),
  row('Gauss-Newton, order 4096', 'fit-eigenvalues', 1.2, 1e-8, () => {
    const basis = Object.values(spinChain(indices(6).map(() => 1.5)));
    return fit({ kind: 'affine-family', basis }, [1.7, -3.3, 353, 5200], 21, { start: [1.5, -3, 330, 5000] });
  }),
  row('Updating, 120 coordinates', 'update-model', 0.08, 1e-8, update(24, 5, 4, 6)),
  row('Updating, 10,000 coordinates, 10 modes, 20 parameters', 'update-model', 10, 1e-8, update(200, 50, 20, 10)),
];
