/** Cuts MATLAB text that has no block comments into statements, without its other comments and continuation marks. */
import { damaged } from '../reader';

export interface Statement {
  line: number;
  /** A string's content is left out. */
  text: string;
}

/** Whatever ends a run of ordinary characters. */
const SIGN = /[%#].*|\.\.\..*\n?|(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*"|[[\](){};,\n]/g;

export function statementsOf(text: string): Statement[] {
  const statements: Statement[] = [];
  let line = 1;
  let first = 1;
  let depth = 0;
  let from = 0;
  let current = '';
  const finish = (): void => {
    if (current.trim()) statements.push({ line: first, text: current.trim() });
    first = line;
    current = '';
  };
  for (const { 0: sign, index } of text.matchAll(SIGN)) {
    current += text.slice(from, index);
    from = index + sign.length;
    if (sign.includes('\n')) line += sign.split('\n').length - 1;
    if ('[({'.includes(sign)) depth++;
    else if ('])}'.includes(sign)) depth = Math.max(0, depth - 1);
    if (depth === 0 && ';,\n'.includes(sign)) finish();
    else current += standInFor(sign);
  }
  if (depth > 0) damaged(`line ${first}`, 'a bracket that opens here is never closed');
  current += text.slice(from);
  finish();
  return statements;
}

/** A string is emptied, and a comment or a continuation becomes a space. */
function standInFor(sign: string): string {
  if (/^['"]/.test(sign)) return '""';
  return sign.length > 1 || '%#'.includes(sign) ? ' ' : sign;
}
