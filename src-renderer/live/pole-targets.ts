/** The lists of replaced and wanted poles, read as moves: each open-loop mode with the poles that it is to get. */
import type { PoleHandles } from '../../src-core/figures/handles';
import { listOf } from '../../src-core/figures/matrix-view';
import type { Complex } from '../../src-core/linalg/types';
import type { Values } from '../forms/form-state.svelte';
import { groupPairs } from '../forms/poles';

export interface Move {
  /** A real pole, or a conjugate pair with the upper pole first. */
  from: Complex[];
  /** As many poles. */
  to: Complex[];
}

type PoleLists = Pick<PoleHandles, 'sets' | 'replaced'>;

/** Nothing if the lists cannot be told apart by mode, as when two real poles become a pair. */
export function movesOf(options: Values, { sets, replaced }: PoleLists): Move[] | undefined {
  const wanted = groupPairs(listOf(options[sets]));
  const moves = groupPairs(listOf(options[replaced])).map((from) => {
    const to = wanted.shift() ?? [];
    if (from.length === 2 && to.length === 1 && wanted[0]?.length === 1) to.push(...wanted.shift()!);
    return { from, to };
  });
  return wanted.length === 0 && moves.every(({ from, to }) => from.length === to.length) ? moves : undefined;
}

export function optionsOf(moves: Move[], { sets, replaced }: PoleLists): Values {
  if (moves.length === 0) return { [replaced]: undefined, [sets]: undefined };
  return { [replaced]: moves.flatMap(({ from }) => from), [sets]: moves.flatMap(({ to }) => to) };
}
