/** Sorts a file's statements into its own code and its functions, and tells which of them are sure to run. */
import type { Statement } from './statements';

export interface Step extends Statement {
  /** It stands in a loop or under a condition. */
  isConditional: boolean;
}

export interface Scope {
  /** Of a function; empty for a script's own code. */
  name: string;
  inputs: string[];
  outputs: string[];
  steps: Step[];
  /** It stands within another function, whose variables it shares. */
  isNested: boolean;
}

const OPENERS = 'if|for|parfor|while|switch|try|spmd|unwind_protect';
const CLOSERS = 'end(?:if|for|parfor|while|switch|spmd|function|arguments|_try_catch|_unwind_protect)?';
const KEYWORDS = `${OPENERS}|${CLOSERS}|function|else|elseif|case|otherwise|catch|return`;
const STARTS_WITH_KEYWORD = new RegExp(`^(?:${KEYWORDS})\\b`);
const BRACKET_OR_KEYWORD = new RegExp(`[[\\](){}]|(?<![\\w.])(?:${KEYWORDS})\\b`, 'g');
/** `do` and `arguments` are no reserved words in MATLAB, so they open a block only where they stand alone. */
const OPENS_BLOCK = new RegExp(`^(?:(?:${OPENERS})\\b|do$|arguments\\s*(?:\\([\\w, ]*\\))?$)`);
const CLOSES_BLOCK = new RegExp(`^(?:${CLOSERS})\\b`);

/** A keyword needs no comma before it, as in `else if x return end`. In a command such as `disp end` it is only a word. */
function cutAtKeywords(text: string): string[] {
  if (!STARTS_WITH_KEYWORD.test(text) && !text.includes('=')) return [text];
  const cuts = [0];
  let depth = 0;
  for (const { 0: sign, index } of text.matchAll(BRACKET_OR_KEYWORD)) {
    if ('[({'.includes(sign)) depth++;
    else if ('])}'.includes(sign)) depth--;
    else if (depth === 0 && index > 0) cuts.push(index);
  }
  return cuts.map((from, k) => text.slice(from, cuts[k + 1]).trim());
}

export const namesIn = (text: string): string[] => text.match(/(?<![\w.])[A-Za-z][\w.]*/g) ?? [];

/** From `function [A, B] = plant(m, k)`. */
function scopeOfFunction(header: string): Scope {
  const declaration = header.slice('function'.length);
  const sign = declaration.split('(')[0].indexOf('=');
  const [name = '', ...inputs] = namesIn(declaration.slice(sign + 1));
  return { name, inputs, outputs: namesIn(declaration.slice(0, sign + 1)), steps: [], isNested: false };
}

/**
 * `main` is the script's code, or the first function's in a file that has only functions. A function runs to its `end`,
 * or in a file whose functions have none, to the next function.
 */
export function scopesOf(statements: Statement[]): { main: Scope; functions: Scope[] } {
  const script: Scope = { name: '', inputs: [], outputs: [], steps: [], isNested: false };
  const functions: Scope[] = [];
  /** The scopes that are open, each with its open blocks and the functions that began within it. */
  const open = [{ scope: script, blocks: [] as string[], inner: [] as Scope[] }];
  for (const { line, text: whole } of statements) {
    for (const text of cutAtKeywords(whole)) {
      const { scope, blocks, inner } = open[open.length - 1];
      if (/^function\b/.test(text)) {
        const declared = scopeOfFunction(text);
        functions.push(declared);
        inner.push(declared);
        open.push({ scope: declared, blocks: [], inner: [] });
      } else if (CLOSES_BLOCK.test(text) || (blocks.at(-1) === 'do' && /^until\b/.test(text))) {
        if (blocks.pop() !== undefined || scope === script) continue;
        open.pop();
        for (const nested of inner) nested.isNested = true;
      } else {
        if (OPENS_BLOCK.test(text)) blocks.push(text);
        scope.steps.push({ line, text, isConditional: blocks.length > 0 });
      }
    }
  }
  const isFunctionFile = script.steps.length === 0 && functions.length > 0;
  return isFunctionFile ? { main: functions[0], functions: functions.slice(1) } : { main: script, functions };
}
