import * as complex from '../../../linalg/complex';
import { fromRows } from '../../../linalg/matrix';
import { indexOfMinimum, maximum } from '../../../linalg/vector';
import { balanceSystem, toModel } from '../../../models/system';
import { DEGREES } from '../../../numerics/frequency/phase';
import { DYNAMIC_KINDS } from '../../../numerics/frequency/plant';
import { feedback, scaled, staticGain } from '../../../numerics/interconnect';
import { peakGain } from '../../../numerics/level-sets';
import { checkAtMost, defineAnalysis, type Result } from '../../analysis';
import { closedLoop, isClosedLoopStable, isWellPosed } from './closed-loop';
import { createLoop, gainCrossovers, phaseCrossovers, type Loop } from './crossovers';
import { presentMargins } from './present';

export interface MarginFields {
  gainCrossovers: { frequency: number; phaseMargin: number; delayMargin: number }[];
  phaseCrossovers: { frequency: number; gainMargin: number }[];
  phaseMargin: number;
  gainMargin: number;
  modulusMargin: number;
  closedLoopStable: boolean;
}

const leastBy = (values: number[], size: (value: number) => number): number =>
  values[indexOfMinimum(values.map(size))] ?? Infinity;

/** The least |1 + L| is one over the peak of the sensitivity 1/(1 + L). */
function modulusMargin({ system }: Loop): number {
  if (!isWellPosed(system, 1)) return 0;
  return 1 / peakGain(balanceSystem(feedback(staticGain(fromRows([[1]]), system.dt), scaled(system, -1)))).gain;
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
  run(model): Result<MarginFields, Loop> {
    const loop = createLoop(model);
    const [atUnitGain, atHalfTurn] = [gainCrossovers(loop), phaseCrossovers(loop)];
    const gains = atUnitGain.map(({ frequency, value }) => {
      const angle = complex.angle(complex.scale(value, -1));
      return {
        frequency,
        phaseMargin: DEGREES * angle,
        delayMargin: (angle < 0 ? angle + 2 * Math.PI : angle) / frequency,
      };
    });
    const phases = atHalfTurn.map(({ frequency, value }) => ({ frequency, gainMargin: 1 / complex.abs(value) }));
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
      modulusMargin: modulusMargin(loop),
      closedLoopStable: isClosedLoopStable(loop.system, 1),
    };
    const misses = [
      ...atUnitGain.map(({ value }) => Math.abs(complex.abs(value) - 1)),
      ...atHalfTurn.map(({ value }) => Math.abs(value.im / value.re)),
    ];
    const distances = [...atUnitGain, ...atHalfTurn].map(({ value }) => complex.distance(value, complex.of(-1)));
    return {
      fields,
      checks: [
        checkAtMost(
          'Crossover accuracy',
          maximum([0, ...misses]),
          1e-7,
          'How far the loop, solved again at each crossover, is from gain 1 or from the negative real axis.',
        ),
        checkAtMost(
          'Margins agree',
          maximum([0, ...distances.map((distance) => fields.modulusMargin - distance)]),
          1e-6,
          'No crossover may lie nearer to -1 than the modulus margin, which is found by another method.',
        ),
      ],
      warnings: fields.closedLoopStable
        ? []
        : ['The closed loop is not stable, so these margins do not measure its safety.'],
      derivedModels: isWellPosed(loop.system, 1)
        ? [{ name: 'Closed loop', model: toModel(closedLoop(loop.system), model) }]
        : [],
      details: loop,
    };
  },
  present: ({ fields, details }) => presentMargins(fields, details!),
});
