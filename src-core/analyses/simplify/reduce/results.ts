import type { SecondOrderModel } from '../../../models/second-order';
import type { StateSpaceModel } from '../../../models/state-space';
import * as field from '../../../values/result-field';

const numbers = (meaning: string, unit?: string): field.ResultField<number[]> =>
  field.list(field.number(meaning, unit));

const FOR_STATES = 'It is absent for a structure that stays second-order.';
const FOR_STRUCTURES = 'Only a structure that stays second-order has it.';

export const results = {
  method: field.choice('The method that ran.', [
    'balanced',
    'balanced-dc',
    'modal',
    'modal-iteration',
    'l2-optimal',
    'irka',
  ]),
  model: field.model<StateSpaceModel | SecondOrderModel>(
    'The reduced model: second-order for a structure that keeps its modes, ' +
      'and otherwise in state space, with the unstable part in its first states.',
  ),
  order: field.integer('Its number of states, which for a structure is twice that of its coordinates.'),

  unstableOrder: field.optional(
    field.integer(`The number of poles that do not decay, and were kept exactly. ${FOR_STATES}`),
  ),
  hinfError: field.optional(
    field.number(
      `The H∞ norm of the error in the stable part; infinite if the reduction made that unstable. ${FOR_STATES}`,
    ),
  ),
  hinfFrequency: field.optional(field.number(`Where that error is reached. ${FOR_STATES}`, 'rad/s')),
  h2Error: field.optional(
    field.number(
      `The H2 norm of the same error; infinite if a continuous model's feedthrough has changed. ${FOR_STATES}`,
    ),
  ),
  hankelSingularValues: field.optional(
    field.vector('Those of the stable part, from the largest. The two balanced methods give them.'),
  ),
  errorBound: field.optional(
    field.number(
      'Twice the sum of the dropped Hankel values, which bounds the H∞ error. The two balanced methods give it.',
    ),
  ),
  iterations: field.optional(field.integer('The sweeps of modal-iteration, or the steps of l2-optimal or irka.')),
  converged: field.optional(field.boolean('Whether l2-optimal or irka converged. The other methods leave it out.')),
  num: field.optional(
    field.either(
      numbers(
        'Under l2-optimal, the numerator of the reduced stable part without its feedthrough, highest power first.',
      ),
      field.list(field.list(numbers('With several channels there is one for each, as [output][input].'))),
    ),
  ),
  den: field.optional(numbers('Under l2-optimal, the monic denominator that all channels share, highest power first.')),
  history: field.optional(
    field.either(
      numbers('Under modal-iteration, the coupling of the kept modes to the others after each sweep, relative to A.'),
      field.list(numbers('Under l2-optimal, the denominator after each step.')),
    ),
  ),
  x0: field.optional(field.vector("The reduced model's initial state, if the option x0 was given.")),

  modes: field.optional(field.integer(`The number of modes kept. ${FOR_STRUCTURES}`)),
  naturalFrequencies: field.optional(
    field.vector(
      `The frequency of each kept mode, negative if it is buckled, and then of each residual vector. ${FOR_STRUCTURES}`,
      'rad/s',
    ),
  ),
  basis: field.optional(
    field.matrix(`The matrix that takes the reduced coordinates to the full ones. ${FOR_STRUCTURES}`),
  ),
  sampledError: field.optional(
    field.number(
      'The largest relative error of the response at the sampled frequencies. ' +
        'Only a structure that stays second-order, and has inputs and outputs, has it.',
    ),
  ),
  sampledFrequencies: field.optional(
    numbers(
      'Up to eight frequencies between the kept modes, from 0 if the structure is held. They come with sampledError.',
      'rad/s',
    ),
  ),
};
