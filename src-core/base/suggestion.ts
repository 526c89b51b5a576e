import { distance } from 'fastest-levenshtein';

/** Bounds the cost of comparing a name that is absurdly long. */
const MAX_COMPARED_LETTERS = 100;
const MAX_LISTED_NAMES = 40;

/** " Did you mean ...?" for a near miss, and otherwise the list of what is known. */
export function suggestion(given: string, known: readonly string[]): string {
  if (known.length === 0) return ' None is expected.';
  const word = given.slice(0, MAX_COMPARED_LETTERS).toLowerCase();
  const edits = (name: string): number => distance(word, name.toLowerCase());
  const nearest = known.reduce((best, name) => (edits(name) < edits(best) ? name : best));
  const allowedEdits = Math.min(Math.max(2, word.length / 3), word.length - 1);
  if (edits(nearest) <= allowedEdits) return ` Did you mean "${nearest}"?`;
  return ` Choose from: ${known.slice(0, MAX_LISTED_NAMES).join(', ')}.`;
}
