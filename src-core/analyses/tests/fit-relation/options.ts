import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { suggestion } from '../../../base/suggestion';
import { methodChoice } from '../../../values/schemas';
import type { Request } from '../../analysis';
import { scaleOption, SCALES, strictOption } from '../shared/relations/options';

export const options = {
  target: z.string().meta({ label: 'Target', help: 'The name of the column to model. The others are the inputs.' }),
  validationRows: z.int().min(0).default(0).meta({
    label: 'Rows held back',
    help: 'So many last complete rows take no part in the fit. The model that predicts them best is chosen.',
  }),
  maxResidual: z.number().min(0).optional().meta({
    label: 'Largest residual',
    help: "In the target's units: about its noise times the root of the number of rows. Worse models are left out.",
  }),
  maxDegree: z.int().min(0).default(6).meta({ label: 'Highest degree', help: 'Of the terms in the inputs.' }),
  tolerance: z.number().min(0).default(0).meta({
    label: 'Tolerance',
    help: 'Terms that obey a relation within this are redundant: about the relative noise times the root of the number of rows.',
  }),
  scale: scaleOption
    .default('range')
    .meta({ label: 'Scaling', help: 'Of the inputs. The target is never scaled.', choices: SCALES, advanced: true }),
  strict: strictOption,
  method: methodChoice('extended-abm.', {
    'extended-abm': 'A model each time a term is added, to choose from.',
    projection: 'One model, over all the independent terms.',
  }),
};

export type FitRelationRequest = Request<'measurements', typeof options>;

/** The target's column. Refuses an unknown name, and a table with no other column. */
export function findTarget(target: string, variables: readonly string[]): number {
  const place = variables.indexOf(target);
  if (place < 0)
    refuseOption('target', `The target "${target}" is no column of the table.${suggestion(target, variables)}`);
  if (variables.length < 2) refuseOption('target', 'The table has no other column from which to model the target.');
  return place;
}
