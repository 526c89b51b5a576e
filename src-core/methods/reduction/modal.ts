/** Modal truncation: which poles stay, and the model on their invariant subspace. O(n³). */
import { refuseOption } from '../../base/errors';
import * as complex from '../../linalg/complex';
import type { Complex } from '../../linalg/types';
import { indexOfMinimum, sortedIndices } from '../../linalg/vector';
import { splitSpectrum } from '../../numerics/spectral-split';
import { naturalFrequency } from '../dynamics/roots/poles';
import type { Reduction } from './reduction';
import { restrict, type StableSplit } from './stable-split';

/** Poles this near, relatively, cannot be told apart well enough to part them. */
const TIE = 1e-6;

/** The `count` slowest of the poles, and any that tie with the last. */
export function slowestPoles(poles: readonly Complex[], count: number, dt?: number): boolean[] {
  const speeds = poles.map((pole) => naturalFrequency(pole, dt));
  const order = sortedIndices(speeds);
  let kept = count;
  while (kept > 0 && kept < order.length && speeds[order[kept]] <= (1 + TIE) * speeds[order[kept - 1]]) kept++;
  const chosen = new Set(order.slice(0, kept));
  return poles.map((_, k) => chosen.has(k));
}

/**
 * The stable pole nearest to each of `keep`, with its conjugate and its twins. An unstable one is
 * kept anyway.
 */
export function namedPoles(
  { schur: { values: poles }, unstablePoles }: StableSplit,
  keep: readonly Complex[],
): boolean[] {
  const all = [...poles, ...unstablePoles];
  if (all.length === 0) refuseOption('keep', 'The model has no poles to keep.');
  const matched = keep.map((wanted) => all[indexOfMinimum(all.map((pole) => complex.distance(pole, wanted)))]);
  const isTwin = (a: Complex, b: Complex): boolean =>
    Math.hypot(a.re - b.re, Math.abs(a.im) - Math.abs(b.im)) <= TIE * complex.abs(b);
  return poles.map((pole) => matched.some((match) => isTwin(pole, match)));
}

/** `chosen` says of each pole of the stable part's Schur form whether it stays. */
export function modalReduction({ stable, schur }: StableSplit, chosen: readonly boolean[]): Reduction {
  const kept = splitSpectrum(schur, (_, k) => chosen[k]).chosen;
  return { system: restrict(stable, kept), W: kept.W, report: {} };
}
