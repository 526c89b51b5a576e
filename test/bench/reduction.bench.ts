import { runStudy } from '../../src-core/analyses/study';
import { createRandom } from '../../src-core/base/random';
import { frobeniusNorm, subtract } from '../../src-core/linalg/matrix';
import { bandedDissipative, randomDissipative } from '../support/dissipative';
import { randomSystem } from '../support/numeric';
import { onRealModel, realModel } from './harness/real-models';
import { dataFile, type Row } from './harness/row';

const balanced = (file: string): Row =>
  onRealModel(
    'balanced to 30 with both errors',
    file,
    'reduce',
    { order: 30 },
    {
      peer: {
        name: 'Octave',
        language: 'octave',
        run: 'G = ss(A, B, C, 0 * C * B); E = G - btamodred(G, 30); e = [norm(E, inf), norm(E, 2)]',
      },
      target: { ratio: { embedded: 8, native: 2 }, error: 1e-3 },
    },
    ({ checks }) => checks[1].value,
  );

const irka = (file: string, order: number, ratio: number): Row =>
  onRealModel(
    `irka to ${order} (error: H2 over balanced)`,
    file,
    'reduce',
    { order, method: 'irka' },
    { target: { error: ratio } },
    async ({ fields, model }) => {
      const truncated = await runStudy({ analysis: 'reduce', model, options: { order } });
      return fields.converged ? fields.h2Error / truncated.fields.h2Error : Infinity;
    },
  );

const radius = (name: string, make, options, rest: Partial<Row> = {}): Row => ({
  name: `radius, ${name}`,
  prepare() {
    const model = make();
    return {
      run: () => runStudy({ analysis: 'stability-radius', model, options }),
      error: ({ checks }) => checks[0].value,
    };
  },
  ...rest,
});

const banded = () => bandedDissipative(createRandom(), 1200);
const small = () => randomDissipative(createRandom(), 20, 2);

const horizon = (length: number, rest: Partial<Row> = {}): Row => ({
  name: `P(0) by sign, 9 states, horizon ${length}`,
  async prepare() {
    const model = { kind: 'state-space', ...randomSystem(createRandom(), 9) };
    const steady = (await runStudy({ analysis: 'lqr', model, options: { Q: 1, R: 1 } })).fields.P;
    return {
      run: () =>
        runStudy({
          analysis: 'finite-horizon-lqr',
          model,
          options: { method: 'sign', Q: 1, R: 1, horizon: length, times: [0] },
        }),
      error: ({ fields }) => frobeniusNorm(subtract(fields.P[0], steady)) / frobeniusNorm(steady),
    };
  },
  target: { error: 1e-12 },
  ...rest,
});

const BANDS = { by: 'magnitude', cuts: [10, 100] };

export const rows: Row[] = [
  balanced('iss'),
  balanced('beam'),
  irka('iss', 20, 0.9965),
  irka('cdplayer', 10, 0.9775),
  irka('beam', 10, 0.565),
  {
    name: 'membrane to 20 modes',
    needs: [dataFile('membrane.mat')],
    async prepare() {
      const model = { kind: 'second-order', ...(await realModel('membrane.mat', 'M', 'K')) };
      return {
        run: () => runStudy({ analysis: 'reduce', model, options: { modes: 20 } }),
        error: ({ checks }) => checks[1].value,
      };
    },
    target: { seconds: 5 },
  },
  radius('1200 states, level-set', banded, { method: 'level-set' }, { large: true }),
  radius(
    '1200 states, subspace',
    banded,
    { method: 'subspace' },
    { large: true, peer: { row: 'radius, 1200 states, level-set' }, target: { ratio: 1 / 30 } },
  ),
  radius('Hermitian, 20 states, support', small, {
    structure: 'hermitian',
    method: 'support',
    interval: [0, 40],
    curvature: -5,
  }),
  radius(
    'Hermitian, 20 states, level-set',
    small,
    { structure: 'hermitian' },
    { peer: { row: 'radius, Hermitian, 20 states, support' }, target: { ratio: 1 / 20 } },
  ),
  horizon(1e3),
  horizon(1e9, { peer: { row: 'P(0) by sign, 9 states, horizon 1000' }, target: { ratio: 2, error: 1e-12 } }),
  onRealModel('three bands by schur', 'beam', 'uncouple', BANDS, { target: { error: 1e-13 } }),
  onRealModel(
    'three bands by sign',
    'beam',
    'uncouple',
    { ...BANDS, method: 'sign' },
    { peer: { row: 'three bands by schur, beam' }, target: { ratio: 2, error: 1e-13 } },
  ),
];
