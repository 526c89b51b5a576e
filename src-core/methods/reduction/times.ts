import { refuseOption } from '../../base/errors';
import { counted } from '../../base/format';
import { fromColumns, zeros } from '../../linalg/matrix';
import type { Matrix } from '../../linalg/types';
import { requireGridLength } from '../../values/list-lengths';

export const YOO =
  'K. Yoo, "Development of a numerical algorithm for uncoupling constant coefficient state equations of control theory", 1974.';

/** In any order, from 0 on. A sampled model's times count steps. */
export function requireTimes(name: string, times: ArrayLike<number>, dt?: number): void {
  requireGridLength(name, times);
  for (const time of Array.from(times)) {
    if (time < 0) refuseOption(name, `The option "${name}" holds the negative time ${time}.`);
    if (dt && !Number.isSafeInteger(time))
      refuseOption(name, `A sampled model's times count steps, so "${name}" cannot hold ${time}.`);
  }
}

export const timeAxis = (dt?: number): { label: string; unit?: string } =>
  dt ? { label: 'Step' } : { label: 'Time', unit: 's' };

/** A vector option as one column; zero if it is missing. */
export function columnOption(name: string, given: Float64Array | undefined, length: number, each: string): Matrix {
  if (given && given.length !== length) {
    refuseOption(
      name,
      `The option "${name}" has the wrong size: ${counted(given.length, 'entry', 'entries')}, where the model has ${counted(length, each)}.`,
    );
  }
  return given ? fromColumns([given]) : zeros(length, 1);
}
