import type { StateSpaceModel } from '../../../models/state-space';
import * as field from '../../../values/result-field';

/** A transfer function has no states of its own, and so nothing that could be hidden. */
const ofStates = <Value>(
  declare: (meaning: string) => field.ResultField<Value>,
  meaning: string,
): field.ResultField<Value | undefined> => field.optional(declare(`${meaning} It is absent for a transfer function.`));

const integers = (meaning: string): field.ResultField<number[]> => field.list(field.integer(meaning));

export const results = {
  tolerance: field.number(
    'The rank tolerance used. It is finer than the default if that would have changed the response.',
  ),
  minimal: field.model<StateSpaceModel>('A state-space model with the same response and the fewest states.'),
  controllableOrder: ofStates(field.integer, 'The number of states that the inputs reach.'),
  observableOrder: ofStates(field.integer, 'The number of states that the outputs see.'),
  controllabilityIndices: ofStates(integers, 'The list of controllability indices, from the largest.'),
  observabilityIndices: ofStates(integers, 'The list of observability indices, from the largest.'),
  uncontrollablePoles: ofStates(field.complexList, 'The list of poles that the inputs do not reach.'),
  unobservablePoles: ofStates(field.complexList, 'The list of poles that the outputs do not see.'),
  stabilizable: ofStates(field.boolean, 'Whether every pole that the inputs miss decays.'),
  detectable: ofStates(field.boolean, 'Whether every pole that the outputs miss decays.'),
  invariantZeros: ofStates(field.complexList, 'The list of zeros of the model as given, some hidden modes among them.'),
  poles: field.complexList('The poles of the minimal model.'),
  zeros: field.complexList('The transmission zeros, which are those of the minimal model.'),
  normalRank: field.integer('The rank of the transfer matrix at almost every point.'),
  gain: field.optional(field.number('The k of k Π(s - zero)/Π(s - pole). Only a model with one channel has it.')),
};

export type StructureFields = field.FieldsOf<typeof results>;
