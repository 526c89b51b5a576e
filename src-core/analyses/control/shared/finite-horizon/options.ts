/** What the options of the finite-horizon regulator and of the covariance history share. */
import { eigenvalues } from '../../../../linalg/eigen';
import { semidefiniteFactor } from '../../../../linalg/semidefinite';
import type { Matrix } from '../../../../linalg/types';
import { linspace } from '../../../../linalg/vector';
import { naturalDuration } from '../../../../methods/dynamics/time/curve';
import type { System } from '../../../../models/system';
import { methodChoice } from '../../../../values/schemas';

export const horizonMethodOption = methodChoice('sign, or stepping where that cannot be used or loses digits.', {
  sign: 'A closed form at any time, whose cost does not grow with the horizon.',
  stepping: 'Exact steps back from the end. Takes any problem.',
});

/** A warning for each of the named weights that is not positive semidefinite. */
export function indefiniteWarnings(weights: Record<string, Matrix>): string[] {
  const indefinite = Object.keys(weights).filter((name) => !semidefiniteFactor(weights[name]));
  return indefinite.map(
    (name) =>
      `${name} is not positive semidefinite. The equation was solved as it stands, ` +
      'but its solution may not be an optimum or a covariance.',
  );
}

/** The time that the free model takes to settle: in whole steps, or in seconds to this many digits. */
export function suggestedHorizon({ A, dt }: System, digits: number): number {
  const duration = naturalDuration(eigenvalues(A), dt);
  return dt ? Math.ceil(duration / dt) : Number(duration.toPrecision(digits));
}

/** Even times from 0 to the end; whole steps if sampled. */
export function evenTimes(end: number, count: number, dt?: number): Float64Array {
  const times = linspace(0, end, count);
  return Float64Array.from(new Set(dt ? times.map(Math.round) : times));
}
