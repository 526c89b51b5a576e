import { cantilever, dampLowestModes } from '../../resources/examples/damped-beam';
import { runStudy } from '../../src-core/analyses/study';
import { createRandom } from '../../src-core/base/random';
import { toVector } from '../../src-core/linalg/complex';
import { eigenvalues } from '../../src-core/linalg/eigen';
import { frobeniusNorm, fromRows, subtract } from '../../src-core/linalg/matrix';
import { randomMatrix } from '../../src-core/linalg/random-matrix';
import { indices } from '../../src-core/linalg/vector';
import { closeLoop } from '../../src-core/methods/placement/closed-loop';
import { placeByHessenberg } from '../../src-core/methods/placement/deflation/hessenberg';
import { planPlacement } from '../../src-core/methods/placement/plan';
import { poleError } from '../../src-core/methods/placement/poles';
import { modelGain } from '../../src-core/methods/placement/problem';
import { standardForm } from '../../src-core/models/system';
import { pairByDistance } from '../../src-core/numerics/assignment';
import { chain, exactGain, randomPoles, wholeProblem } from '../support/placement';
import type { Row } from './harness/row';

const fieldsOf = async (analysis, model, options) => (await runStudy({ analysis, model, options })).fields;
const place = (A, B, options) => fieldsOf('place-poles', { kind: 'state-space', A, B }, options);

const UNIT_CONDITION = 'np.linalg.cond(found.X / np.linalg.norm(found.X, axis=0))';

/** The "error" of these rows is the eigenvectors' condition number. */
const robust = (n: number, m: number, target: Row['target'], large = false): Row => ({
  name: `robust placement, ${n} states and ${m} inputs (error: condition number)`,
  large,
  prepare() {
    const random = createRandom();
    const [A, B] = [randomMatrix(random, n), randomMatrix(random, n, m)];
    const poles = randomPoles(random, n, Math.sqrt(n), 0.4 * n);
    return {
      run: () => place(A, B, { poles }),
      error: ({ conditionNumber, poleError }) => (poleError < 1e-9 ? conditionNumber : Infinity),
      inputs: { A, B, poles: toVector(poles) },
    };
  },
  peer: {
    name: 'SciPy place_poles',
    language: 'python',
    setup: "import warnings; from scipy.signal import place_poles; warnings.simplefilter('ignore')",
    run: 'found = place_poles(A, B, poles)',
    error: UNIT_CONDITION,
  },
  target,
});

const vibration = (
  name: string,
  make,
  target: Row['target'],
  error = ({ poleError }) => poleError,
  large = false,
): Row => ({
  name,
  large,
  prepare() {
    const { model, options } = make();
    return { run: () => fieldsOf('place-vibration-poles', model, options), error };
  },
  target,
});

function longChain(n: number) {
  const { model, damp } = chain(n, [0.2 * n, 0.71 * n].map(Math.round), 0.2 / n);
  return { model, options: damp([1, 2, 3], 0.5 / n) };
}

function dampedChain() {
  const { model, damp } = chain(100, [0], 0, 0);
  return { ...standardForm(model), poles: damp(indices(101).slice(1), 1e-3).poles };
}

const beam = () => ({ model: cantilever(20), options: dampLowestModes(0.1) });

export const rows: Row[] = [
  // The limit on the condition number is half of SciPy 1.17's on this plant.
  robust(50, 10, { ratio: { embedded: 1, native: 0.5 }, error: 552 }),
  robust(110, 22, undefined, true),
  {
    name: 'one input, 50 states (error: of the gain, against exact arithmetic)',
    prepare() {
      const { A, B, poles } = wholeProblem(createRandom(), 50);
      const exact = fromRows([exactGain(A, B, poles)]);
      return {
        run: () => place(A, B, { poles, method: 'hessenberg' }),
        error: ({ gain }) => frobeniusNorm(subtract(gain, exact)) / frobeniusNorm(exact),
      };
    },
    target: { error: 1e-12 },
  },
  {
    name: 'one input, 200 states, the gain alone',
    prepare() {
      const { A, B, poles } = dampedChain();
      return {
        run() {
          const { problem } = planPlacement({ A, B }, { poles });
          return modelGain(problem, placeByHessenberg(problem).G);
        },
        error(K) {
          const values = eigenvalues(closeLoop(A, B, K));
          return poleError(
            Array.from(pairByDistance(poles, values), (k) => values[k]),
            poles,
          );
        },
      };
    },
    target: { seconds: 0.1, error: 1e-10 },
  },
  {
    name: 'one input, 200 states, with eigenvectors and checks',
    prepare() {
      const { A, B, poles } = dampedChain();
      return { run: () => place(A, B, { poles, method: 'hessenberg' }), error: (fields) => fields.poleError };
    },
    target: { error: 1e-10 },
  },
  vibration('three modes of a beam, 40 coordinates', beam, { error: 2e-10 }),
  vibration(
    'three modes of a beam, 40 coordinates (error: norm of the gain)',
    beam,
    { error: 16 },
    ({ gainNorm }) => gainNorm,
  ),
  vibration(
    'Levenberg-Marquardt, 100 masses',
    () => {
      const { model, damp } = chain(100, [0, 33]);
      return { model, options: { ...damp([9, 10], 0.01), method: 'levenberg-marquardt' } };
    },
    { seconds: 2, error: 1e-10 },
  ),
  vibration('three modes of a sparse chain, 10,000 coordinates', () => longChain(10_000), {
    seconds: 10,
    error: 1e-10,
  }),
  vibration(
    'three modes of a sparse chain, 100,000 coordinates',
    () => longChain(100_000),
    { error: 1e-10 },
    undefined,
    true,
  ),
];
