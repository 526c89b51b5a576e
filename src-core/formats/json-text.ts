/** JSON as people write it, with a fault's place and cause. */
import { refuse, type RefusalCode } from '../base/errors';
import { LIMITS } from '../base/limits';
import { FILE_LIMITS } from './limits';
import { placeIn } from './text';

function requireShallow(text: string, subject: string): void {
  for (let at = 0, depth = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x22) {
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
    } else if (code === 0x5d || code === 0x7d) depth--;
    else if ((code === 0x5b || code === 0x7b) && ++depth > FILE_LIMITS.nesting)
      refuse('too-large', `${subject} is nested more than ${FILE_LIMITS.nesting} deep, at ${placeIn(text, at)}.`);
  }
}

/** The first fault. V8 leaves the position out of its commonest message, so the text is walked again. */
function findFault(text: string): { at: number; expected: string } {
  const token = /[ \t\n\r]*(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|[^]?)/y;
  const open: string[] = [];
  let wanted: 'value' | 'name' | 'colon' | 'comma' = 'value';
  for (let previous = ''; ;) {
    let word = token.exec(text)![1];
    const at = token.lastIndex - word.length;
    if (word[0] === '"') {
      let end = at + 1;
      while (end < text.length && text[end] !== '"' && text[end] >= ' ') {
        if (text[end] === '\\' && !'"\\/bfnrtu'.includes(text[++end]))
          return { at: end - 1, expected: 'a backslash written twice' };
        end++;
      }
      if (text[end] !== '"') return { at: end, expected: 'a closing quotation mark' };
      [word, token.lastIndex] = ['"', end + 1];
    }
    const closer = open[open.length - 1];
    if (word === closer && (wanted === 'comma' || previous === '[' || previous === '{')) {
      open.pop();
      wanted = 'comma';
    } else if (wanted === 'comma') {
      if (word !== ',' || !closer) return { at, expected: closer ? `a comma or ${closer}` : 'the end of the file' };
      wanted = closer === '}' ? 'name' : 'value';
    } else if (wanted === 'name') {
      if (word !== '"') return { at, expected: 'a name in straight double quotation marks' };
      wanted = 'colon';
    } else if (wanted === 'colon') {
      if (word !== ':') return { at, expected: 'a colon' };
      wanted = 'value';
    } else if (word === '[' || word === '{') {
      open.push(word === '[' ? ']' : '}');
      wanted = word === '[' ? 'value' : 'name';
    } else if (/^("|-?\d|true|false|null)/.test(word)) wanted = 'comma';
    else return { at, expected: 'a value' };
    previous = word;
  }
}

/** What the sparse and Toeplitz matrices within a value declare. */
function declaredColumns(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const { cols, size, toeplitz } = value as Record<string, unknown>;
  const own = toeplitz ? size : cols;
  // One that is too large by itself gets a message of its own later.
  if (typeof own === 'number') return Math.min(Math.abs(own), LIMITS.sparseOrder);
  if (Array.isArray(value)) return value.reduce((total: number, part) => total + declaredColumns(part), 0);
  return Object.keys(value).reduce((total, name) => total + declaredColumns(value[name as keyof object]), 0);
}

/** @param subject Begins the sentence of a refusal. */
export function parseJson(text: string, subject: string, code: RefusalCode): unknown {
  requireShallow(text, subject);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    const { at, expected } = findFault(text);
    const seen = at < text.length ? `it has ${JSON.stringify(text.slice(at, at + 12).split('\n')[0])}` : 'it ends';
    refuse(code, `${subject} is not valid JSON: at ${placeIn(text, at)} ${seen} where ${expected} belongs.`);
  }
  const columns = declaredColumns(value);
  const limit = FILE_LIMITS.sparseColumns;
  if (columns > limit)
    refuse('too-large', `${subject} has sparse matrices of ${columns} columns in all, where the limit is ${limit}.`);
  return value;
}
