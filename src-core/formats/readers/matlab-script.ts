/**
 * The matrices that a MATLAB script assigns as constants. Nothing is run: a variable whose value would depend on a
 * loop, a condition, an index or an unknown function is left out with a warning, and so is all that uses it.
 */
import { Refusal } from '../../errors';
import { requireVariableCount } from '../limits';
import { warnOfOpenEnd } from '../lines';
import { entriesOf, requireRoomFor, type Value } from '../matlab/arithmetic';
import { evaluate, toMatrix } from '../matlab/expression';
import { statementsOf } from '../matlab/statements';
import { damaged, listed, type Reader } from '../reader';

const ASSIGNMENT = /^([A-Za-z][\w.]*)\s*(\([^=]*\)|\{[^=]*\}|[-+*/^])?\s*=(?!=)([^]*)$/;
const OPENS_BLOCK = /^(if|for|parfor|while|switch|try)\b/;
const CLOSES_BLOCK = /^end(if|for|while|switch|_try_catch)?$/;

export const read: Reader = ({ text, progress }, found) => {
  const known = new Map<string, Value>();
  const lost = new Map<string, string>();
  const lose = (name: string, line: number, cause: string): void => {
    for (const other of known.keys()) if (other.startsWith(`${name}.`)) lose(other, line, cause);
    held -= entriesOf(known.get(name));
    known.delete(name);
    // An unknown i or j must not fall back to the imaginary unit.
    lost.set(name, `${name} (line ${line}: ${cause})`);
  };
  const statements = statementsOf(text);
  let [depth, held] = [0, 0];
  statements.forEach(({ line, text: whole }, k) => {
    progress(k / statements.length);
    if (OPENS_BLOCK.test(whole)) depth++;
    else if (CLOSES_BLOCK.test(whole)) depth = Math.max(0, depth - 1);
    else if (/^(load|run|eval)\b/.test(whole) && known.size > 0)
      found.warn(`Line ${line} loads or runs something, which was not followed and may change the values.`);
    if (depth > 0) {
      for (const [, name] of whole.matchAll(/([A-Za-z][\w.]*)\s*(?:\([^=]*\))?\s*[-+*/]?=(?!=)/g))
        lose(name, line, 'it is set in a loop or under a condition');
      return;
    }
    for (const name of /^\[([^=]*)\]\s*=(?!=)/.exec(whole)?.[1].match(/[A-Za-z][\w.]*/g) ?? [])
      lose(name, line, 'it is the result of a function');
    const [, name, part, value] = ASSIGNMENT.exec(whole) ?? [];
    if (!name) return;
    if (part) return lose(name, line, 'it is changed in part');
    if (/^\s*[[{]?\s*""/.test(value)) {
      known.delete(name);
      return found.skip(name, 'text');
    }
    try {
      const needed = value.match(/(?<![\w.])[A-Za-z][\w.]*/g)?.find((word) => lost.has(word));
      if (needed) return lose(name, line, `it needs ${needed}`);
      const made = evaluate(value.trim(), known);
      held += entriesOf(made) - entriesOf(known.get(name));
      known.set(name, made);
      lost.delete(name);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // A literal of plain numbers that does not parse is damage, not a limit of this reader.
      if (/^\s*\[[-+\d\s.,;eE]*\]\s*$/.test(value)) damaged(`line ${line}, variable ${name}`, error.message);
      lose(name, line, error.message);
    }
    requireRoomFor(held);
    requireVariableCount(known.size);
  });
  if (lost.size > 0)
    found.warn(`The script is read, never run, so these were left out: ${listed([...lost.values()])}.`);
  if (!/%[^\n]*$/.test(text.slice(-200))) warnOfOpenEnd(text, found);
  for (const [name, value] of known) found.add(name, toMatrix(value));
};
