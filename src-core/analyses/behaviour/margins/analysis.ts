import * as complex from '../../../linalg/complex';
import { indexOfMinimum } from '../../../linalg/vector';
import { DYNAMIC_KINDS } from '../../../methods/dynamics/dynamic-model';
import {
  closedLoopModel,
  isClosedLoopStable,
  isWellPosed,
  sensitivity,
} from '../../../methods/dynamics/loop/closed-loop';
import { gainCrossovers, phaseCrossovers } from '../../../methods/dynamics/loop/crossovers';
import { createLoop, type Loop } from '../../../methods/dynamics/loop/open-loop';
import { peakGain } from '../../../methods/dynamics/norms/level-sets';
import { DEGREES } from '../../../methods/dynamics/plant/phase';
import { requireProper } from '../../../models/controller-form';
import { balanceSystem } from '../../../models/system';
import { fractions } from '../../../models/transfer-function';
import { defineAnalysis, type Result } from '../../analysis';
import { checkMargins } from './checks';
import { presentMargins } from './present';

export interface MarginFields {
  gainCrossovers: { frequency: number; phaseMargin: number; delayMargin: number }[];
  phaseCrossovers: { frequency: number; gainMargin: number }[];
  phaseMargin: number;
  gainMargin: number;
  modulusMargin: number;
  /** Where the loop comes nearest to -1. */
  modulusFrequency: number;
  closedLoopStable: boolean;
}

const leastBy = (values: number[], size: (value: number) => number): number =>
  values[indexOfMinimum(values.map(size))] ?? Infinity;

/** The least |1 + L| is one over the peak of the sensitivity 1/(1 + L). */
function nearestApproach({ system }: Loop): Pick<MarginFields, 'modulusMargin' | 'modulusFrequency'> {
  if (!isWellPosed(system, 1)) return { modulusMargin: 0, modulusFrequency: Infinity };
  const { gain, frequency } = peakGain(balanceSystem(sensitivity(system)));
  return { modulusMargin: 1 / gain, modulusFrequency: frequency };
}

export const analysis = defineAnalysis({
  id: 'margins',
  title: 'Stability margins',
  purpose: 'Gain, phase, delay and modulus margins of a feedback loop.',
  question: 'behaviour',
  kinds: DYNAMIC_KINDS,
  options: {},
  help: `The model is the open loop $L$, with one input and one output, to be closed by negative unit feedback. Use **Connect** first to put a controller and a plant in series.

- The **gain margin** is the ratio $1/|L|$ where $L$ is real and negative. Of several, the one nearest to 1 in dB is quoted; below 1 it is the gain *reduction* that makes the loop unstable.
- The **phase margin** is the angle of $-L$ where $|L| = 1$, with its sign. The **delay margin** is the delay that uses it up.
- The **modulus margin** is the least distance of $L$ from $-1$. It is the one margin that cannot be fooled by a curve that passes close to $-1$ between the crossovers.

Stability is judged from the closed loop's poles, never from the margins: an unstable loop can show positive ones.`,
  references: ['K. Åström and R. Murray, "Feedback Systems", 2008.'],
  run(model): Result<MarginFields> {
    const loop = createLoop(model);
    if (model.kind === 'transfer-function') requireProper(fractions(model)[0][0]);
    const gains = gainCrossovers(loop).map(({ frequency, value }) => {
      const angle = complex.angle(complex.scale(value, -1));
      return {
        frequency,
        phaseMargin: DEGREES * angle,
        delayMargin: (angle < 0 ? angle + 2 * Math.PI : angle) / frequency,
      };
    });
    const phases = phaseCrossovers(loop).map(({ frequency, value }) => ({
      frequency,
      gainMargin: 1 / complex.abs(value),
    }));
    const fields = {
      gainCrossovers: gains,
      phaseCrossovers: phases,
      phaseMargin: leastBy(
        gains.map(({ phaseMargin }) => phaseMargin),
        Math.abs,
      ),
      gainMargin: leastBy(
        phases.map(({ gainMargin }) => gainMargin),
        (ratio) => Math.abs(Math.log(ratio)),
      ),
      ...nearestApproach(loop),
      closedLoopStable: isClosedLoopStable(loop, 1),
    };
    return {
      fields,
      warnings: fields.closedLoopStable
        ? []
        : ['The closed loop is not stable, so these margins do not measure its safety.'],
      derivedModels: isWellPosed(loop.system, 1) ? [{ name: 'Closed loop', model: closedLoopModel(loop, 1) }] : [],
    };
  },
  check: (fields, { model }) => checkMargins(fields, createLoop(model)),
  present: ({ fields }, { model }) => presentMargins(fields, createLoop(model)),
});
