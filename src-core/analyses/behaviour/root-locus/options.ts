import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { requireDenseEntries } from '../../../base/limits';
import { isWellPosed } from '../../../methods/dynamics/loop/closed-loop';
import type { OpenLoop } from '../../../methods/dynamics/loop/open-loop';
import type { System } from '../../../models/system';
import { requireGridLength } from '../../../values/list-lengths';
import { vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

export const options = {
  gains: vector()
    .optional()
    .meta({ label: 'Gains', help: 'Rising from 0. Leave empty to follow every branch to its end.' }),
  closeAt: z
    .number()
    .nonnegative()
    .optional()
    .meta({ label: 'Close the loop at', help: 'A gain at which to make the closed loop, as a model of its own.' }),
};
export type RootLocusOptions = OptionsOf<typeof options>;

function requireWellPosed(system: System, gain: number, option: string): void {
  if (isWellPosed(system, gain)) return;
  refuseOption(
    option,
    `At the gain ${gain} the feedthrough closes an algebraic loop that has no solution (1 + kD = 0).`,
  );
}

/** Refuses gains at which this loop cannot be closed, and a list that does not rise. */
export function validate({ system, isImproper }: OpenLoop, { gains, closeAt }: RootLocusOptions): void {
  if (closeAt !== undefined) requireWellPosed(system, closeAt, 'closeAt');
  if (closeAt === 0 && isImproper) {
    refuseOption('closeAt', 'A loop with more zeros than poles has no states at the gain 0. Give a positive gain.');
  }
  if (!gains) return;
  requireGridLength('gains', gains);
  if (gains.some((gain, k) => gain < (gains[k - 1] ?? 0)))
    refuseOption('gains', 'The gains must rise, from 0 or above.');
  requireDenseEntries('The root locus', gains.length, 10 * system.A.rows);
  for (const gain of gains) requireWellPosed(system, gain, 'gains');
}
