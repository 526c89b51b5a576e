/** Which results can be laid over each other. */
import type { ResultEntry } from '../../src-main/store/records';
import { session } from '../state/session.svelte';

/** The results that share a plot or the analysis with one of these; those of the same analysis first. */
export function comparableWith(results: ResultEntry[]): ResultEntry[] {
  const figures = new Set(results.flatMap((result) => result.figures));
  const isAlike = (other: ResultEntry): boolean => results.some(({ analysis }) => analysis === other.analysis);
  return session.results
    .filter((other) => isAlike(other) || other.figures.some((figure) => figures.has(figure)))
    .sort((a, b) => Number(isAlike(b)) - Number(isAlike(a)));
}
