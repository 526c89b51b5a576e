/** Options and axes of the analyses whose times are in seconds, or in steps if the model is sampled. */
import { refuseOption } from '../../base/errors';
import { counted } from '../../base/format';
import { fromColumns, zeros } from '../../linalg/matrix';
import type { Matrix } from '../../linalg/types';
import { requireGridLength } from '../../values/list-lengths';

/** Refuses a negative time, and for a sampled model a fraction of a step. The times may come in any order. */
export function requireTimes(name: string, times: ArrayLike<number>, dt?: number): void {
  requireGridLength(name, times);
  for (const time of Array.from(times)) {
    if (time < 0) refuseOption(name, `The option "${name}" holds the negative time ${time}.`);
    if (dt && !Number.isSafeInteger(time)) {
      refuseOption(name, `A sampled model's times count steps, so "${name}" cannot hold ${time}.`);
    }
  }
}

export function timeAxis(dt?: number): { label: string; unit?: string } {
  return dt ? { label: 'Step' } : { label: 'Time', unit: 's' };
}

/** A vector option as one column; zero if it is missing. */
export function columnOption(name: string, given: Float64Array | undefined, length: number, each: string): Matrix {
  if (given && given.length !== length) {
    refuseOption(
      name,
      `The option "${name}" has the wrong size: ` +
        `${counted(given.length, 'entry', 'entries')}, where the model has ${counted(length, each)}.`,
    );
  }
  return given ? fromColumns([given]) : zeros(length, 1);
}
