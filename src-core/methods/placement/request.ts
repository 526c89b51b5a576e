/** Which poles are to go where, and the refusals of a request that cannot be met. */
import { refuse, refuseOption } from '../../base/errors';
import { counted } from '../../base/format';
import type { Complex } from '../../linalg/types';
import { groupPoles, modeText } from './poles';

export interface PoleRequest {
  /**
   * The wanted poles, with both members of each pair. If they are fewer than the states, the rest
   * are kept.
   */
  poles: Complex[];
  /** The open-loop poles to replace. Without it, the least stable controllable ones are. */
  move?: Complex[];
  /** The plant is the dual of the model, so a refusal speaks of outputs. */
  observer?: boolean;
  /** A coupling below this share of the norm of A counts as none. */
  rankTolerance?: number;
  /** The sample time; absent in continuous time. */
  dt?: number;
  /** The spectral radius, where only some of the poles are known. */
  radius?: number;
}

/** Refuses lists of the wrong length, and a wanted pole without its conjugate. */
export function validateRequest({ poles, move }: PoleRequest, states: number): void {
  if (poles.length > states) {
    refuseOption(
      'poles',
      `Too many poles: ${poles.length} are asked for, but the model has ${counted(states, 'state')}.`,
    );
  }
  if (poles.length === 0) refuseOption('poles', 'Give at least one pole to place.');
  groupPoles(poles);
  if (move && move.length !== poles.length) {
    refuseOption(
      'move',
      `"move" lists ${counted(move.length, 'open-loop pole')} and "poles" lists ${poles.length}, ` +
        'so one of them has too many. They must be equally long, with both conjugates of each pair.',
    );
  }
}

/** A refusal names this many modes, and counts the rest. */
const MAX_NAMED_MODES = 4;

/** Refuses to move `modes`, which no input reaches. Without a `remedy`, it advises another actuator. */
export function refuseUnreached(modes: readonly Complex[], request: PoleRequest, remedy?: string): never {
  const names = [...new Set(modes.map(modeText))];
  const unnamed = names.length - MAX_NAMED_MODES;
  const list = names.slice(0, MAX_NAMED_MODES).join(', ') + (unnamed > 0 ? ` and ${unnamed} more` : '');
  const subject = names.length > 1 ? `The modes at ${list} are` : `The mode at ${list} is`;
  const them = names.length > 1 ? 'them' : 'it';
  const cause = request.observer ? 'observable: no output sees' : 'controllable: no input reaches';
  const advice = remedy ?? `Add or move ${request.observer ? 'a sensor' : 'an actuator'}.`;
  refuse(
    'no-solution',
    `${subject} not ${cause} ${them}, so no gain can move ${them}. ${advice}`,
    request.move ? 'options.move' : 'options.poles',
  );
}
