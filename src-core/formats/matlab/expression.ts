/**
 * Constant expressions in MATLAB's syntax. Inside square brackets a blank can part two entries ([1 -2] against
 * [1 - 2]), which no general formula parser knows. Only the functions of `arithmetic.ts` can be called.
 */
import type { Dense } from '../../linalg/complex-matrix';
import { denseOf } from '../entries';
import { FILE_LIMITS } from '../limits';
import { quoted } from '../reader';
import {
  asMatrix,
  concatenate,
  CONSTANTS,
  entriesOf,
  FUNCTIONS,
  operate,
  range,
  reject,
  requireRoomFor,
  scalar,
  transposed,
  type Value,
} from './arithmetic';

const NUMBER = /(\d+(?:\.(?![*/^'])\d*)?|\.\d+)(?:[eEdD]([+-]?\d+))?([ij])?(?![\w]|\.\d)/y;
const NAME = /[A-Za-z]\w*(?:\.[A-Za-z]\w*)*/y;
const OPERATORS = { range: /:/y, sum: /[+-]/y, product: /\.?[*/]/y, power: /\.?\^/y, transpose: /\.?'/y };

class Parser {
  private at = 0;
  /** The open brackets. */
  private readonly open: string[] = [];
  /** Entries of the matrices that wait inside them. */
  private held = 0;

  constructor(
    private readonly text: string,
    private readonly known: ReadonlyMap<string, Value>,
  ) {}

  whole(): Value {
    const value = this.range();
    if (this.peek() !== undefined) this.unexpected();
    return value;
  }

  private peek(): string | undefined {
    while (this.text[this.at] === ' ' || this.text[this.at] === '\t') this.at++;
    return this.text[this.at];
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private unexpected(): never {
    const rest = this.text.slice(this.at, this.at + 20).split(/[\s,;]/)[0] || this.text[this.at];
    if (rest) reject(`${quoted(rest)} is not expected here`);
    reject(this.open.length > 0 ? `"${this.open.at(-1)}" is never closed` : 'a value is missing at the end');
  }

  private operator(pattern: RegExp): string | undefined {
    const start = this.at;
    this.peek();
    const spaced = this.at > start;
    const found = this.match(pattern)?.[0];
    const beginsEntry =
      pattern === OPERATORS.sum && spaced && this.open.at(-1) === '[' && /\S/.test(this.text[this.at] ?? '');
    if (found && !beginsEntry) return found;
    this.at = start;
  }

  private range(): Value {
    const from = this.sum();
    if (!this.operator(OPERATORS.range)) return from;
    const second = this.sum();
    return this.operator(OPERATORS.range) ? range(from, second, this.sum()) : range(from, 1, second);
  }

  private chain(pattern: RegExp, operand: () => Value): Value {
    let value = operand();
    for (let operator; (operator = this.operator(pattern));) value = operate(operator, value, operand());
    return value;
  }

  private sum(): Value {
    return this.chain(OPERATORS.sum, () => this.chain(OPERATORS.product, () => this.signed(() => this.power())));
  }

  private signed(operand: () => Value): Value {
    let negative = false;
    while (this.peek() === '-' || this.peek() === '+') if (this.text[this.at++] === '-') negative = !negative;
    const value = operand();
    if (!negative) return value;
    return typeof value === 'number' ? -value : operate('-', 0, value);
  }

  private power(): Value {
    let value = this.primary();
    for (;;) {
      const transpose = this.match(OPERATORS.transpose)?.[0];
      if (transpose) {
        value = transposed(value, transpose === "'");
        continue;
      }
      const operator = this.operator(OPERATORS.power);
      if (!operator) return value;
      const exponent = this.signed(() => this.primary());
      value = operate(operator, value, exponent);
    }
  }

  private primary(): Value {
    const next = this.peek();
    const number = this.match(NUMBER);
    if (number) {
      const value = Number(number[2] ? `${number[1]}e${number[2]}` : number[1]);
      return number[3] ? scalar({ re: 0, im: value }) : value;
    }
    if (next === '[') return concatenate(this.list(']'));
    if (next === '(') {
      const [[value, extra]] = this.list(')');
      return value !== undefined && extra === undefined ? value : reject('round brackets must hold one value');
    }
    const name = this.match(NAME)?.[0] ?? this.unexpected();
    if (this.text[this.at] !== '(')
      return this.known.get(name) ?? CONSTANTS.get(name) ?? reject(`${quoted(name)} is not known`);
    const [most, call] = (!this.known.has(name) && FUNCTIONS.get(name)) || reject(`${name}(…) is not evaluated`);
    const [values] = this.list(')');
    if (values.length === 0 || values.length > most) reject(`${name} is not evaluated with ${values.length} arguments`);
    return call(values);
  }

  /** From an opening bracket to its partner. */
  private list(closer: string): Value[][] {
    if (this.open.push(this.text[this.at++]) > FILE_LIMITS.nesting) reject('brackets are nested too deeply');
    const rows: Value[][] = [[]];
    const heldOutside = this.held;
    let parted = true;
    for (let next = this.peek(); next !== closer; next = this.peek()) {
      const spaced = closer === ']' && /[ \t]/.test(this.text[this.at - 1]);
      if (closer === ']' && (next === ';' || next === '\n')) rows.push([]);
      else if (next !== ',' || parted) {
        if (!parted && !spaced) this.unexpected();
        const value = this.range();
        this.held += entriesOf(value);
        requireRoomFor(this.held);
        rows[rows.length - 1].push(value);
        parted = false;
        continue;
      }
      this.at++;
      parted = true;
    }
    this.at++;
    this.open.pop();
    this.held = heldOutside;
    return rows;
  }
}

/** Refuses with the cause alone, such as `"k3" is not known`. */
export function evaluate(text: string, known: ReadonlyMap<string, Value> = new Map()): Value {
  return new Parser(
    text
      .replace(/[−–]/g, '-')
      .replaceAll('’', "'")
      .replace(/[^\S\n]/g, ' '),
    known,
  ).whole();
}

/** Real unless an entry is complex. */
export function toMatrix(value: Value): Dense {
  const { rows, cols, re, im } = asMatrix(value);
  return denseOf(rows, cols, re, im.some((part) => part !== 0) ? im : undefined);
}
