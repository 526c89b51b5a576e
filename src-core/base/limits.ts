import { refuse } from './errors';

/** Sizes past which input is refused before anything is allocated for it. */
export const LIMITS = {
  /** Order of a dense O(n³) analysis: a few minutes on the embedded LAPACK, and well inside its 2 GiB. */
  denseOrder: 2500,
  /** Entries of one dense matrix or table of results (800 MB). */
  denseEntries: 100_000_000,
  /** Rows or columns of a sparse matrix. */
  sparseOrder: 10_000_000,
  /** Inputs or outputs of a model. */
  signals: 1_000_000,
  /** Frequencies, times or gains in one grid. */
  gridPoints: 1_000_000,
} as const;

/** Above this many states a model is large: analyses that can keep it sparse do so. */
export const LARGE_ORDER = 500;

export function requireDenseOrder(states: number): void {
  if (states <= LIMITS.denseOrder) return;
  refuse(
    'too-large',
    `The model is too large for this analysis: it has ${states} states, and dense methods take at most ` +
      `${LIMITS.denseOrder}. Reduce it first, for instance to its lowest modes.`,
  );
}

/** @param what The subject of the sentence, such as "The response". */
export function requireDenseEntries(what: string, ...sizes: number[]): void {
  if (sizes.reduce((product, size) => product * size, 1) <= LIMITS.denseEntries) return;
  refuse('too-large', `${what} is too large: ${sizes.join(' × ')} numbers, where the limit is ${LIMITS.denseEntries}.`);
}
