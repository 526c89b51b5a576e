/** Refusals of options that are lists of the wrong length. */
import { refuseOption } from '../base/errors';
import { counted } from '../base/format';
import { LIMITS } from '../base/limits';
import type { Vector } from '../linalg/vector';

/** Times, frequencies or gains at which a result is wanted. */
export function requireGridLength(name: string, { length }: Vector): void {
  if (length === 0 || length > LIMITS.gridPoints)
    refuseOption(name, `The option "${name}" needs from 1 to ${LIMITS.gridPoints} entries, not ${length}.`);
}

export function requireStateLength(name: string, state: Vector | undefined, order: number): void {
  if (!state || state.length === order) return;
  refuseOption(
    name,
    `The initial state has ${counted(state.length, 'entry', 'entries')}, but the model has ${counted(order, 'state')}.`,
  );
}
