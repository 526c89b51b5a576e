import { DYNAMIC_KINDS, type DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { closedLoopModel, isWellPosed } from '../../../methods/dynamics/loop/closed-loop';
import { stabilityMargins } from '../../../methods/dynamics/loop/margins';
import { openLoop } from '../../../methods/dynamics/loop/open-loop';
import { requireProper } from '../../../models/controller-form';
import { fractions } from '../../../models/transfer-function';
import { defineAnalysis, type Result } from '../../analysis';
import { checkMargins } from './checks';
import { presentMargins } from './present';
import { results, type MarginFields } from './results';

function run(model: DynamicModel): Result<MarginFields> {
  const loop = openLoop(model);
  if (model.kind === 'transfer-function') requireProper(fractions(model)[0][0]);
  const fields = stabilityMargins(loop);
  const warning = 'The closed loop is not stable, so these margins do not measure its safety.';
  return {
    fields,
    warnings: fields.closedLoopStable ? [] : [warning],
    derivedModels: isWellPosed(loop.system, 1) ? [{ name: 'Closed loop', model: closedLoopModel(loop, 1) }] : [],
  };
}

export const analysis = defineAnalysis({
  id: 'margins',
  title: 'Stability margins',
  purpose: 'Gain, phase, delay and modulus margins of a feedback loop.',
  question: 'behaviour',
  kinds: DYNAMIC_KINDS,
  keywords: [
    'margin',
    'allmargin',
    'gain margin',
    'phase margin',
    'delay margin',
    'crossover',
    'Nyquist',
    'sensitivity',
  ],
  options: {},
  results,
  help: `The model is the open loop $L$, with one input and one output, to be closed by negative unit feedback. Use **Connect** first to put a controller and a plant in series.

- The **gain margin** is the ratio $1/|L|$ where $L$ is real and negative. Of several, the one nearest to 1 in dB is quoted; below 1 it is the gain *reduction* that makes the loop unstable.
- The **phase margin** is the angle of $-L$ where $|L| = 1$, with its sign. The **delay margin** is the delay that uses it up.
- The **modulus margin** is the least distance of $L$ from $-1$. It is the one margin that cannot be fooled by a curve that passes close to $-1$ between the crossovers.

Stability is judged from the closed loop's poles, never from the margins: an unstable loop can show positive ones.`,
  references: ['K. Åström and R. Murray, "Feedback Systems", 2008.'],
  run,
  check: (fields, { model }) => checkMargins(fields, openLoop(model)),
  present: ({ fields }, { model }) => presentMargins(fields, model),
});
