/**
 * Numbers in fields of fixed width, as Fortran writes them, touch where one fills its field: 4.00E+03-1.00E+03. A range
 * such as 0.5-1.0 looks the same, so without exponents a line is parted only if its numbers then stand in columns.
 */

const MAY_TOUCH = /[\d.][-+]\.?\d|\.\d+(?:[ed][-+]?\d+)?\./i;
const WITH_EXPONENT = /[-+]?\d*\.\d+[ed][-+]\d\d(?:\d(?![\d.]))?/gi;
const WITH_SIGNS = /[-+]?(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?/gi;
const ONE_NUMBER = new RegExp(`^${WITH_SIGNS.source}$`, 'i');

/** The matches of `pattern`, if there are several and they make up the word. */
function covering(word: string, pattern: RegExp): string[] | undefined {
  const parts = word.match(pattern) ?? [];
  return parts.length > 1 && parts.join('') === word ? parts : undefined;
}

/** Parts that can be nothing else: each has an exponent, but for a whole number in front. */
function sureParts(word: string): string[] | undefined {
  const [index] = /^\d+(?=[-+])/.exec(word) ?? [];
  const rest = word.slice(index?.length);
  const parts = rest.match(WITH_EXPONENT) ?? [];
  return parts.join('') === rest && parts.length > 0 ? [...(index ? [index] : []), ...parts] : undefined;
}

/** Parted at signs, or after as many decimals as the last number has. */
function possibleParts(word: string): string[] | undefined {
  const bySigns = covering(word, WITH_SIGNS);
  if (bySigns?.slice(1).every((part) => /^[-+]/.test(part))) return bySigns;
  const decimals = word.length - word.lastIndexOf('.') - 1;
  return decimals > 0 && decimals < 20 ? covering(word, new RegExp(`[-+]?\\d+\\.\\d{${decimals}}`, 'g')) : undefined;
}

/** The words of a line with `partsOf` applied, and the place where each number ends. */
function cut(line: string, partsOf: (word: string) => string[] | undefined): { words: string[]; ends: number[] } {
  const words: string[] = [];
  const ends: number[] = [];
  for (const { 0: word, index } of line.matchAll(/"[^"]*"|[^ \t]+/g)) {
    let end = index;
    for (const part of (MAY_TOUCH.test(word) && partsOf(word)) || [word]) {
      end += part.length;
      words.push(part);
      if (ONE_NUMBER.test(part)) ends.push(end);
    }
  }
  return { words, ends };
}

/** Enough lines to find the columns by. */
const SAMPLE_LINES = 200;
/** Fortran's widest lines are far shorter, and the patterns would be slow on a long run of digits. */
const LONG_RUN = /\d{100}/;

/** The lines, with a blank between numbers that touch. */
export function withNumbersParted(lines: string[]): string[] {
  const untouched = lines.slice(0, SAMPLE_LINES).filter((line) => !MAY_TOUCH.test(line) && !LONG_RUN.test(line));
  const columns = new Set(untouched.map((line) => cut(line, () => undefined).ends.join()));
  return lines.map((line) => {
    if (LONG_RUN.test(line) || !MAY_TOUCH.test(line)) return line;
    const { words, ends } = cut(line, (word) => sureParts(word) ?? possibleParts(word));
    const isEvenlySpaced = line.includes('.') && ends.every((end, k) => end === (k + 1) * ends[0]);
    const isAligned = !line.includes('\t') && (isEvenlySpaced || columns.has(ends.join()));
    return (isAligned ? words : cut(line, sureParts).words).join(' ');
  });
}

/** Whether a cell that is no number could be several. */
export const mayBeTouching = (cell: string): boolean =>
  cell.includes('.') && !LONG_RUN.test(cell) && (sureParts(cell) ?? possibleParts(cell)) !== undefined;
