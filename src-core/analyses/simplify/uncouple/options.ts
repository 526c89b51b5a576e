import * as z from 'zod';
import { refuse, refuseOption } from '../../../base/errors';
import type { Measure } from '../../../methods/reduction/uncoupling/bands';
import type { UncouplingRequest } from '../../../methods/reduction/uncoupling/uncouple';
import type { System } from '../../../models/system';
import { methodChoice, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';
import { columnOption, requireTimes } from '../../shared/time-options';

export const options = {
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

export type UncoupleOptions = OptionsOf<typeof options>;

/** Each cut costs a reordering of the Schur form, or a sign iteration. */
const MAX_CUTS = 100;

/**
 * The distinct cuts in rising order, or the number of bands. By default stable poles are parted
 * from unstable ones.
 */
function cutsOf({ cuts, groups }: UncoupleOptions, by: Measure): number[] | number {
  if (cuts && groups) refuseOption('groups', 'Give either "cuts" or "groups", but not both.');
  if (groups && by !== 'real-part') {
    refuseOption('groups', 'The option "groups" splits by real-part only. Give "cuts" instead.');
  }
  if (groups) return groups;
  if (!cuts) return [by === 'magnitude' ? 1 : 0];
  if (cuts.length > MAX_CUTS)
    refuseOption('cuts', `There are too many cuts: ${cuts.length}, where the limit is ${MAX_CUTS}.`);
  if (by !== 'real-part' && cuts.some((cut) => cut < 0)) refuseOption('cuts', `A cut by ${by} cannot be negative.`);
  return [...new Set(cuts.toSorted())];
}

/** Fills in the defaults, and refuses options that do not fit the model or each other. */
export function readRequest(settings: UncoupleOptions, { A, B, dt }: System): UncouplingRequest {
  const { times } = settings;
  const method = settings.method === 'auto' ? 'schur' : settings.method;
  const by = settings.by ?? (dt ? 'magnitude' : 'real-part');
  const x0 = columnOption('x0', settings.x0, A.rows, 'state');
  const u = columnOption('u', settings.u, B.cols, 'input');
  if (A.rows === 0) refuse('unsupported-model', 'The model has no states to uncouple.', 'model');
  if (times) requireTimes('times', times, dt);
  return { method, by, cuts: cutsOf(settings, by), times, x0, u };
}
