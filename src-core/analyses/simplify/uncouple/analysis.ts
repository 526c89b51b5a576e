import * as z from 'zod';
import { refuse, refuseOption } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import { requireDenseEntries } from '../../../base/limits';
import { eigenvalues } from '../../../linalg/eigen';
import { factorLU } from '../../../linalg/lu';
import * as dense from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { triangularFactor } from '../../../linalg/qr';
import { realSchur } from '../../../linalg/schur';
import { twoNorm } from '../../../linalg/svd';
import type { Complex, Matrix } from '../../../linalg/types';
import { allFinite, indexOfMaximum, maximum, sum } from '../../../linalg/vector';
import { workingForm } from '../../../methods/dynamics/realization/sections';
import { schurBands, signBands, type Measure } from '../../../methods/reduction/uncoupling/bands';
import { frameOf, respond } from '../../../methods/reduction/uncoupling/working-states';
import { convertModel } from '../../../models/convert';
import { toModel, type System } from '../../../models/system';
import { methodChoice, vector } from '../../../values/schemas';
import { defineAnalysis, type DetailedResult, type OptionsOf } from '../../analysis';
import { columnOption, requireTimes } from '../../shared/time-options';
import { YOO } from '../../shared/yoo-reference';
import { checkUncoupling, type Asked } from './checks';
import { presentUncoupling } from './present';

interface Block {
  A: Matrix;
  B: Matrix;
  C: Matrix;
  projectorNorm: number;
  /** Its share of the response, a row a time. */
  x?: Matrix;
}

export interface UncoupleFields {
  method: 'sign' | 'schur';
  cuts: number[];
  T: Matrix;
  blocks: Block[];
  iterations?: number[];
  x?: Matrix;
}

const options = {
  by: z
    .enum(['real-part', 'magnitude', 'frequency'])
    .optional()
    .meta({
      label: 'Split by',
      help: 'Leave empty for the real part, or the magnitude if the model is sampled.',
      choices: {
        'real-part': 'How fast a mode decays.',
        magnitude: "The pole's distance from 0.",
        frequency: "The size of the pole's imaginary part.",
      },
    }),
  cuts: vector()
    .optional()
    .meta({ label: 'Cuts', help: 'Where to split. Leave empty to part the stable poles from the unstable ones.' }),
  groups: z.number().int().min(1).max(100).optional().meta({
    label: 'Number of bands',
    help: 'In place of cuts, by real part: each cut is the mean of the poles above the last one.',
  }),
  times: vector()
    .optional()
    .meta({ label: 'Times', help: 'For a response; in seconds, or in steps if the model is sampled.' }),
  x0: vector().optional().meta({ label: 'Initial state', help: 'Zero if empty.' }),
  u: vector().optional().meta({ label: 'Constant input', help: 'Zero if empty.' }),
  method: methodChoice('schur.', {
    schur: 'An ordered Schur form and a Sylvester equation.',
    sign: "Spectral projectors from Newton's iteration for the matrix sign.",
  }),
};

/** Beyond this, a band's share is a small difference of large terms. */
const LARGE_PROJECTOR = 1e6;
const MAX_CUTS = 100;

function cutsOf({ cuts, groups }: OptionsOf<typeof options>, by: Measure): number[] | number {
  if (cuts && groups) refuseOption('groups', 'Give either "cuts" or "groups", but not both.');
  if (groups && by !== 'real-part')
    refuseOption('groups', 'The option "groups" splits by real-part only. Give "cuts" instead.');
  if (cuts && cuts.length > MAX_CUTS)
    refuseOption('cuts', `There are too many cuts: ${cuts.length}, where the limit is ${MAX_CUTS}.`);
  if (cuts?.some((cut) => cut < 0) && by !== 'real-part') refuseOption('cuts', `A cut by ${by} cannot be negative.`);
  return groups ?? (cuts ? [...new Set(cuts.toSorted())] : [by === 'magnitude' ? 1 : 0]);
}

function readRequest(settings: OptionsOf<typeof options>, { A, B, dt }: System): Asked {
  const { times } = settings;
  const by = settings.by ?? (dt ? 'magnitude' : 'real-part');
  const x0 = columnOption('x0', settings.x0, A.rows, 'state');
  const u = columnOption('u', settings.u, B.cols, 'input');
  if (A.rows === 0) refuse('unsupported-model', 'The model has no states to uncouple.', 'model');
  if (times) requireTimes('times', times, dt);
  return { by, cuts: cutsOf(settings, by), times, x0, u };
}

const normOfProduct = (right: Matrix, left: Matrix): number => twoNorm(multiply(triangularFactor(right), left));

export const analysis = defineAnalysis({
  id: 'uncouple',
  title: 'Uncouple',
  purpose: 'Split a model into independent parts: fast and slow, or stable and unstable.',
  question: 'simplify',
  kinds: ['state-space', 'transfer-function'],
  options,
  help: `Finds a change of states $T$ that makes $T^{-1} A T$ block diagonal, with one block for each band of poles. The bands run side by side, and their responses add up to the model's (with $D$ apart), so each can be studied or simulated at its own pace.

A band's **projector norm** says how oblique the split is. Near 1 the bands are almost independent motions; a large value means that their responses are large and nearly cancel, and the cut should go into a wider gap.

- **schur** is the usual choice.
- **sign** is Yoo's method. It finds the same bands by matrix inversions, without eigenvectors; the poles are computed only to refuse one on a cut.`,
  references: [
    YOO,
    'C. Bavely and G. Stewart, "An algorithm for computing reducing subspaces by block diagonalization", 1979.',
  ],
  suggest(model) {
    const sizes = eigenvalues(workingForm(model).system.A)
      .map(({ re, im }) => Math.hypot(re, im))
      .sort((a, b) => a - b);
    const middle = sizes.slice(Math.floor(sizes.length / 4), Math.ceil(0.75 * sizes.length) + 1);
    const k = indexOfMaximum(middle.slice(1).map((size, j) => size / (middle[j] || size || 1)));
    const gap = k >= 0 && middle[k + 1] > 1.001 * middle[k];
    return {
      by: 'magnitude',
      cuts: [gap ? Number(((middle[k] + middle[k + 1]) / 2).toPrecision(5)) : 2 * maximum([1, ...sizes])],
    };
  },
  run(model, settings, { progress }): DetailedResult<UncoupleFields, { poles: Complex[]; by: Measure }> {
    const frame = frameOf(settings, model);
    const { A, B, C, dt } = frame.balanced;
    const n = A.rows;
    const asked = readRequest(settings, frame.balanced);
    const { by, times, x0, u } = asked;
    const method = settings.method === 'auto' ? 'schur' : settings.method;
    const form = method === 'schur' ? realSchur(A) : undefined;
    const cutting = { A, by, poles: form?.values ?? eigenvalues(A), cuts: asked.cuts };
    const { cuts, bases, iterations } = form ? schurBands(cutting, form) : signBands(cutting, progress);
    requireDenseEntries('The response', times?.length ?? 0, n, bases.length + 1);
    const V = dense.sideBySide(...bases);
    const factors = V.cols === n ? factorLU(V) : null;
    if (!factors || factors.singular)
      refuse(
        'no-solution',
        'The bands cannot be told apart: a pole lies too near a cut. Move the cut into a wider gap.',
        'options.cuts',
      );
    const W = factors.solve(dense.identity(n));
    const uncoupled = multiply(W, A, V);
    const start = frame.fromModel(x0);
    let isOblique = false;
    const blocks = bases.map((right, k): Block => {
      const from = sum(bases.slice(0, k).map(({ cols }) => cols));
      const to = from + right.cols;
      const left = dense.block(W, from, to);
      const ownRight = frame.toModel(right);
      const projectorNorm = normOfProduct(ownRight, frame.rowsToModel(left));
      // Unlike units of the states make the norm large too, and do no harm.
      isOblique ||= projectorNorm > LARGE_PROJECTOR && normOfProduct(right, left) > LARGE_PROJECTOR;
      const band = {
        A: dense.block(uncoupled, from, to, from, to),
        B: multiply(left, B),
        C: multiply(C, right),
        projectorNorm,
      };
      return {
        ...band,
        x: times && dense.transpose(multiply(ownRight, respond(band, multiply(left, start), u, times, Boolean(dt)))),
      };
    });
    const x = times && blocks.map((band) => band.x!).reduce((total, share) => dense.add(total, share));
    if (x && !allFinite(x.data))
      refuse('overflow', 'The response overflows: the model is unstable, and the time is too long.', 'options.times');
    const worst = maximum(blocks.map(({ projectorNorm }) => projectorNorm));
    return {
      fields: { method, cuts, T: frame.toModel(V), blocks, iterations, x },
      warnings: isOblique
        ? [
            `A projector has the norm ${formatNumber(worst, 2)}: the bands' responses are large and nearly cancel. Move the cut into a wider gap.`,
          ]
        : [],
      derivedModels: blocks.flatMap((band, k) =>
        band.A.rows > 0
          ? [{ name: `Band ${k + 1}`, model: toModel({ ...band, D: dense.zeros(C.rows, B.cols), dt }, model) }]
          : [],
      ),
      details: { poles: cutting.poles, by },
    };
  },
  check(fields, { model, options: settings, context }) {
    const frame = frameOf(settings, model);
    return checkUncoupling(frame, fields, readRequest(settings, frame.balanced), context.random);
  },
  present: ({ fields, details }, { model, options: { times } }) =>
    presentUncoupling(fields, details.poles, details.by, convertModel(model, ['state-space']), times),
});
