/** Compares the figures that a result states with the same figures computed again. */
import { maxAbs, maximum, vectorOf, type Vector } from '../../linalg/vector';
import { checkAtMost, type Check } from '../analysis';

/** The largest difference over `scale`. Infinite if the lists differ in length. */
export function mismatch(stated: Vector, recomputed: Vector, scale: number = maxAbs(recomputed)): number {
  if (stated.length !== recomputed.length) return Infinity;
  const largest = maxAbs(vectorOf(stated.length, (k) => (stated[k] === recomputed[k] ? 0 : stated[k] - recomputed[k])));
  return largest === 0 ? 0 : largest / scale;
}

/** Takes a mismatch for each field, by its name. `source` says what they were computed again from. */
export function checkStated(mismatches: Record<string, number>, limit: number, source: string): Check {
  const wrong = Object.keys(mismatches).filter((name) => !(mismatches[name] <= limit));
  return checkAtMost(
    'Stated figures',
    maximum(Object.values(mismatches)),
    limit,
    `How far the stated figures are from those that follow from ${source}.`,
    `Do not rely on: ${wrong.join(', ')}.`,
  );
}
