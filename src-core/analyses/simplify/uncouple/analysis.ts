import type { Context } from '../../../base/context';
import { formatNumber } from '../../../base/format';
import { eigenvalues } from '../../../linalg/eigen';
import { zeros } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { FIRST_ORDER_KINDS, type FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { workingForm } from '../../../methods/dynamics/realization/sections';
import type { Measure } from '../../../methods/reduction/uncoupling/bands';
import { cutInWidestGap, uncouple, type BandBlock } from '../../../methods/reduction/uncoupling/uncouple';
import { workingStatesOf } from '../../../methods/reduction/uncoupling/working-states';
import { convertModel } from '../../../models/convert';
import { toModel } from '../../../models/system';
import { defineAnalysis, type DerivedModel, type DetailedResult } from '../../analysis';
import { YOO } from '../../shared/yoo-reference';
import { checkUncoupling } from './checks';
import { options, readRequest, type UncoupleOptions } from './options';
import { presentUncoupling } from './present';
import { results, type UncoupleFields } from './results';

function obliquenessWarning(blocks: BandBlock[]): string {
  const worst = formatNumber(maximum(blocks.map(({ projectorNorm }) => projectorNorm)), 2);
  return `A projector has the norm ${worst}: the bands' responses are large and nearly cancel. Move the cut into a wider gap.`;
}

/** Each band that has states, without the model's feedthrough. */
function bandModels(blocks: BandBlock[], model: FirstOrderModel): DerivedModel[] {
  return blocks.flatMap(({ A, B, C }, k) => {
    if (A.rows === 0) return [];
    return { name: `Band ${k + 1}`, model: toModel({ A, B, C, D: zeros(C.rows, B.cols), dt: model.dt }, model) };
  });
}

function run(
  model: FirstOrderModel,
  settings: UncoupleOptions,
  context: Context,
): DetailedResult<UncoupleFields, { poles: Complex[]; by: Measure }> {
  const states = workingStatesOf(model);
  const request = readRequest(settings, states.balanced);
  const { uncoupling, poles, isOblique } = uncouple(states, request, context);
  return {
    fields: { method: request.method, ...uncoupling },
    warnings: isOblique ? [obliquenessWarning(uncoupling.blocks)] : [],
    derivedModels: bandModels(uncoupling.blocks, model),
    details: { poles, by: request.by },
  };
}

export const analysis = defineAnalysis({
  id: 'uncouple',
  title: 'Uncouple',
  purpose: 'Split a model into independent parts: fast and slow, or stable and unstable.',
  question: 'simplify',
  kinds: FIRST_ORDER_KINDS,
  keywords: [
    'stabsep',
    'freqsep',
    'modsep',
    'bdschur',
    'block diagonal',
    'slow and fast',
    'time scales',
    'matrix sign',
  ],
  options,
  results,
  help: `Finds a change of states $T$ that makes $T^{-1} A T$ block diagonal, with one block for each band of poles. The bands run side by side, and their responses add up to the model's (with $D$ apart), so each can be studied or simulated at its own pace.

A band's **projector norm** says how oblique the split is. Near 1 the bands are almost independent motions; a large value means that their responses are large and nearly cancel, and the cut should go into a wider gap.

- **schur** is the usual choice.
- **sign** is Yoo's method. It finds the same bands by matrix inversions, without eigenvectors; the poles are computed only to refuse one on a cut.`,
  references: [
    { citation: YOO, methods: ['sign'] },
    {
      citation:
        'C. Bavely and G. Stewart, "An algorithm for computing reducing subspaces by block diagonalization", 1979.',
      methods: ['schur'],
    },
  ],
  suggest: (model) => ({ by: 'magnitude', cuts: [cutInWidestGap(eigenvalues(workingForm(model).system.A))] }),
  run,
  check(fields, { model, options, context }) {
    const states = workingStatesOf(model);
    return checkUncoupling(fields, states, readRequest(options, states.balanced), context.random);
  },
  present: ({ fields, details }, { model, options: { times } }) =>
    presentUncoupling(fields, details.poles, details.by, convertModel(model, ['state-space']), times),
});
