/** The options `move` and `poles`, read as a list of moves: each open-loop mode with the poles that it is to get. */
import type { Complex } from '../../src-core/linalg/types';
import type { Field } from '../../src-core/values/fields';
import type { Values } from '../forms/form-state.svelte';
import { groupPairs } from '../forms/poles';
import { listOf } from '../forms/typed-values';

export interface Move {
  /** A real pole, or a conjugate pair with the upper pole first. */
  from: Complex[];
  /** As many poles. */
  to: Complex[];
}

export const movesPoles = (fields: Field[]): boolean =>
  ['move', 'poles'].every((wanted) => fields.some(({ name, control }) => name === wanted && control === 'poles'));

/** Nothing if the lists cannot be told apart by mode, as when two real poles become a pair. */
export function movesOf(options: Values): Move[] | undefined {
  const wanted = groupPairs(listOf(options.poles));
  const moves = groupPairs(listOf(options.move)).map((from) => {
    const to = wanted.shift() ?? [];
    if (from.length === 2 && to.length === 1 && wanted[0]?.length === 1) to.push(...wanted.shift()!);
    return { from, to };
  });
  return wanted.length === 0 && moves.every(({ from, to }) => from.length === to.length) ? moves : undefined;
}

export function optionsOf(moves: Move[]): Values {
  if (moves.length === 0) return { move: undefined, poles: undefined };
  return { move: moves.flatMap(({ from }) => from), poles: moves.flatMap(({ to }) => to) };
}
