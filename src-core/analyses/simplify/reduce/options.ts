import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import type { ReductionMethod } from '../../../methods/reduction/state-space';
import { transferFunction } from '../../../models/transfer-function';
import { methodChoice, poleList, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

const balancing = { when: { method: ['auto', 'balanced', 'balanced-dc'] } };
const modal = { when: { method: ['modal', 'modal-iteration'] } };
const optimal = { advanced: true, when: { method: ['l2-optimal', 'irka'] } };

export const options = {
  order: z
    .number()
    .int()
    .nonnegative()
    .optional()
    .meta({ label: 'Order', help: 'The number of states to keep, unstable ones included.' }),
  maxError: z
    .number()
    .positive()
    .optional()
    .meta({
      label: 'Largest error',
      help: 'In place of the order: keep the fewest states whose error bound meets this.',
      ...balancing,
    }),
  keep: poleList()
    .optional()
    .meta({
      label: 'Poles to keep',
      help: 'In place of the order. Each is matched to the nearest pole, and conjugates are added.',
      ...modal,
    }),
  modes: z
    .number()
    .int()
    .positive()
    .optional()
    .meta({
      label: 'Modes to keep',
      help: 'In place of the order, for a structure: keep its lowest modes, and stay second-order.',
      when: { method: ['auto', 'modal'] },
    }),
  method: methodChoice(
    'balanced; but modal for a structure that is given a number of modes or is too large for dense methods.',
    {
      balanced: 'Keeps the states that matter most between inputs and outputs, with an error bound.',
      'balanced-dc': 'The same, but keeps the steady-state gain exactly.',
      modal: 'Keeps the slowest modes, or those you name, unchanged.',
      'modal-iteration': 'The same model as modal: a Schur form picks the poles, and Hessenberg sweeps split them off.',
      'l2-optimal': 'The best fit to the impulse response over one common denominator.',
      irka: 'The best fit to the impulse response with exactly this many states.',
    },
  ).meta({ advanced: false }),
  x0: vector()
    .optional()
    .meta({
      label: 'Initial state',
      help: "A state of the full model, to be carried over to the reduced one's.",
      advanced: true,
      ...modal,
    }),
  accelerate: z
    .boolean()
    .default(true)
    .meta({
      label: 'Accelerate',
      help: "Shift each sweep by the kept poles' mean.",
      advanced: true,
      when: { method: ['modal-iteration'] },
    }),
  start: z
    .strictObject({
      num: transferFunction.fields.num,
      den: vector().meta({ label: 'Denominator', help: 'Of the degree asked for, highest power first.' }),
    })
    .optional()
    .meta({
      label: 'Start',
      help: 'The first guess. The balanced truncation if empty.',
      advanced: true,
      when: { method: ['l2-optimal'] },
    }),
  tolerance: z
    .number()
    .positive()
    .default(1e-8)
    .meta({ label: 'Tolerance', help: 'On the relative change of the poles in a step.', ...optimal }),
  maxIterations: z
    .number()
    .int()
    .positive()
    .max(100_000)
    .default(300)
    .meta({ label: 'Most steps', help: 'After these the best model so far is returned, with a warning.', ...optimal }),
};

export type ReduceOptions = OptionsOf<typeof options>;

/** The methods that take each of these options. */
const TAKEN_BY = {
  maxError: ['balanced', 'balanced-dc'],
  keep: ['modal', 'modal-iteration'],
  modes: ['modal'],
  x0: ['modal', 'modal-iteration'],
  start: ['l2-optimal'],
} satisfies Partial<Record<keyof ReduceOptions, ReductionMethod[]>>;

/** Refuses an option that the method does not take, and anything but one way of giving the size. */
export function validate(settings: ReduceOptions, method: ReductionMethod): void {
  for (const [name, methods] of Object.entries(TAKEN_BY) as [keyof ReduceOptions, ReductionMethod[]][]) {
    if (settings[name] !== undefined && !methods.includes(method))
      refuseOption(name, `The option "${name}" goes with the method ${methods.join(' or ')}, not with ${method}.`);
  }
  const sizes = (['order', 'maxError', 'keep', 'modes'] as const).filter((name) => settings[name] !== undefined);
  if (sizes.length === 0)
    refuseOption('order', 'The option "order" is required, unless "maxError", "keep" or "modes" takes its place.');
  if (sizes.length > 1) refuseOption(sizes[1], `Give either "${sizes[0]}" or "${sizes[1]}", but not both.`);
}
