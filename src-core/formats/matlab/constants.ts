/**
 * The constants that one scope of a MATLAB file assigns. Nothing is run: a variable whose value would depend on a loop, a
 * condition, an index or an unknown function is lost, and so is all that uses it.
 */
import { Refusal } from '../../base/errors';
import { requireVariableCount } from '../limits';
import { damaged } from '../reader';
import { asMatrix, entriesOf, requireRoomFor, type Value } from './arithmetic';
import { evaluate } from './expression';
import { fromPythonRows } from './python-rows';
import { namesIn, type Step } from './scopes';

const ASSIGNMENT = /^([A-Za-z][\w.]*)\s*(\([^=]*\)|\{[^=]*\}|[-+*/^])?\s*=(?!=)([^]*)$/;
const ANY_ASSIGNMENT = /([A-Za-z][\w.]*)\s*(?:\([^=]*\))?\s*[-+*/]?=(?!=)/g;
const STOPS = /^(return|exit|quit)\s*(\(\s*\d*\s*\))?$/;

/** The names on the left of `[V, D] = eig(A)`. */
const resultsOf = (text: string): string[] => namesIn(/^\[([^=]*)\]\s*=(?!=)/.exec(text)?.[1] ?? '');

/** All that a statement may assign. */
export const assignedBy = (text: string): string[] => [
  ...resultsOf(text),
  ...Array.from(text.matchAll(ANY_ASSIGNMENT), ([, name]) => name),
];

export class Constants {
  readonly known = new Map<string, Value>();
  readonly lost = new Map<string, { line: number; cause: string }>();
  readonly texts: string[] = [];
  readonly warnings: string[] = [];
  /** By name: the line of a conditional `return` that would leave the variable as it was then. */
  private readonly mayBeFinal = new Map<string, number>();
  private readonly setSinceReturn = new Set<string>();
  private held = 0;

  /** @param isPython Whether [[0, 1], [2, 3]] is a list of rows. */
  constructor(private readonly isPython: boolean) {}

  set(name: string, value: Value): void {
    this.held += entriesOf(value) - entriesOf(this.known.get(name));
    this.known.set(name, value);
    this.lost.delete(name);
    if (entriesOf(value) > 0) this.setSinceReturn.add(name);
    requireRoomFor(this.held);
    requireVariableCount(this.known.size);
  }

  lose(name: string, line: number, cause: string): void {
    for (const other of this.known.keys()) if (other.startsWith(`${name}.`)) this.lose(other, line, cause);
    this.held -= entriesOf(this.known.get(name));
    this.known.delete(name);
    // An unknown i or j must not fall back to the imaginary unit.
    this.lost.set(name, { line, cause });
    this.setSinceReturn.add(name);
  }

  /** @param before Is called before each step, with its place among them. */
  follow(steps: Step[], before: (step: Step, place: number) => void = () => {}): void {
    for (const [place, step] of steps.entries()) {
      const { line, text, isConditional } = step;
      before(step, place);
      if (!STOPS.test(text)) this.take(step);
      else if (isConditional) this.mayStopAt(line);
      else {
        if (steps.slice(place).some((later) => assignedBy(later.text).length > 0))
          this.warnings.push(`The code ends with "${text}" in line ${line}, so what it assigns below was not read.`);
        return;
      }
    }
  }

  /** What is first set below has that value or none, and so is kept. What is set again has one of two values. */
  private mayStopAt(line: number): void {
    for (const name of this.setSinceReturn) if (!this.mayBeFinal.has(name)) this.mayBeFinal.set(name, line);
    this.setSinceReturn.clear();
  }

  private take({ line, text, isConditional }: Step): void {
    if (/^(load|run|eval)\b/.test(text) && this.known.size > 0)
      this.warnings.push(`Line ${line} loads or runs something, which was not followed and may change the values.`);
    if (isConditional) {
      for (const name of assignedBy(text)) this.lose(name, line, 'it is set in a loop or under a condition');
      return;
    }
    for (const name of resultsOf(text)) this.lose(name, line, 'it is the result of a function');
    const [, name, part, value] = ASSIGNMENT.exec(text) ?? [];
    if (!name) return;
    if (part) return this.lose(name, line, 'it is changed in part');
    if (/^\s*[[{]?\s*""/.test(value)) {
      this.known.delete(name);
      this.texts.push(name);
      return;
    }
    const needed = namesIn(value).find((word) => this.lost.has(word));
    if (needed) return this.lose(name, line, `it needs ${needed}`);
    const stop = this.mayBeFinal.get(name);
    if (stop) return this.lose(name, line, `it is set again only if the code does not end in line ${stop}`);
    const made = this.valueOf(name, value.trim(), line);
    if (made !== undefined) this.set(name, made);
  }

  private valueOf(name: string, text: string, line: number): Value | undefined {
    try {
      return this.asListOfRows(name, text, line) ?? evaluate(text, this.known);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // A literal of plain numbers that does not parse is damage, not a limit of this reader.
      if (/^\[[-+\d\s.,;eE]*\]$/.test(text)) damaged(`line ${line}, variable ${name}`, error.message);
      this.lose(name, line, error.message);
    }
  }

  private attempt(text: string): ReturnType<typeof asMatrix> | undefined {
    try {
      return asMatrix(evaluate(text, this.known));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }

  /** Python's reading of the text, if the file is Python's. Where MATLAB's reading differs, either is warned of. */
  private asListOfRows(name: string, text: string, line: number): Value | undefined {
    const translated = fromPythonRows(text);
    const python = translated === undefined ? undefined : this.attempt(translated);
    // Python needs a comma between any two entries.
    if (!python || text.split(',').length < python.rows * python.cols) return undefined;
    const matlab = this.attempt(text);
    if (matlab?.rows === python.rows) return undefined;
    const size = `${python.rows} × ${python.cols}`;
    if (this.isPython || !matlab) {
      this.warnings.push(`${name} (line ${line}) was read as Python's list of rows, ${size}, and not as MATLAB would.`);
      return python;
    }
    this.warnings.push(
      `${name} (line ${line}) was read as MATLAB does, ${matlab.rows} × ${matlab.cols}. ` +
        `If it is Python's list of rows, ${size}, put semicolons between the rows.`,
    );
  }
}
