/** Reads a text line by line, and knows the place for a refusal. */
import type { Progress } from './contents';
import { isCount } from './entries';
import { damaged, quoted, type Findings } from './reader';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A number as C, Fortran or MATLAB prints it (1.5D+03, and 1.5+103 without the letter), or undefined. */
function parseNumber(word: string): number | undefined {
  if (DECIMAL.test(word)) return Number(word);
  const plain = word.replace(/[−–]/g, '-');
  const parts = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[edq]([+-]?\d+))?$|^([+-]?(?:\d+\.\d*|\.\d+))([+-]\d+)$/i.exec(plain);
  if (parts) return Number(`${parts[1] ?? parts[3]}e${parts[2] ?? parts[4] ?? 0}`);
  if (/^[+-]?(inf|infinity|∞)$/i.test(plain)) return plain[0] === '-' ? -Infinity : Infinity;
  if (/^[+-]?(nan|na)$/i.test(plain)) return NaN;
}

export class Lines {
  /** The number of the line that was read last. */
  line = 0;
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly progress?: Progress,
  ) {}

  /** Characters not yet read, which bound how many numbers can follow. */
  get left(): number {
    return Math.max(0, this.text.length - this.at);
  }

  /** Undefined at the end of the text. */
  next(): string | undefined {
    if (this.at >= this.text.length) return undefined;
    const found = this.text.indexOf('\n', this.at);
    const end = found < 0 ? this.text.length : found;
    const line = this.text.slice(this.at, end);
    this.at = end + 1;
    if (++this.line % 65536 === 0) this.progress?.(this.at / this.text.length);
    return line;
  }

  /** The next line that is neither empty nor begins with one of the `comment` characters, as it stands. */
  nextFilled(comment: string = ''): string | undefined {
    for (let line = this.next(); line !== undefined; line = this.next()) {
      const first = line.trimStart()[0];
      if (first && !comment.includes(first)) return line;
    }
  }

  /**
   * Puts the blank-separated numbers of the next filled line into a list, and returns how many it has. This is the
   * inner loop of large files: whole numbers are read without making a string.
   */
  nextNumbers(into: Float64Array, comment: string): number | undefined {
    const line = this.nextFilled(comment);
    if (line === undefined) return undefined;
    const { text } = this;
    const end = this.at - 1;
    let count = 0;
    for (let at = end - line.length; at < end; at++) {
      const start = at;
      let whole = 0;
      for (; at < end; at++) {
        const code = text.charCodeAt(at);
        if (code <= 32) break;
        if (code >= 48 && code <= 57) whole = 10 * whole + code - 48;
        // A sign, a point or an E leaves the word to Number, and any other character to the full grammar.
        else whole = code === 46 || code === 45 || code === 43 || (code | 32) === 101 ? whole + Infinity : NaN;
      }
      if (at === start) continue;
      let value = whole < 1e15 ? whole : NaN;
      if (whole === Infinity) value = Number(text.slice(start, at));
      into[count++] = Number.isNaN(value) ? this.number(text.slice(start, at)) : value;
    }
    return count;
  }

  /** Takes characters whatever they are, as for binary data inside a text. */
  take(length: number, what: string): string {
    if (!(length <= this.left)) this.cutOff(what);
    this.at += length;
    return this.text.slice(this.at - length, this.at);
  }

  fail(cause: string): never {
    damaged(`line ${this.line}`, cause);
  }

  cutOff(what: string): never {
    this.fail(`the file is cut off before ${what}`);
  }

  number(word: string | undefined): number {
    const trimmed = word?.trim();
    if (!trimmed) this.fail('a number is missing');
    return parseNumber(trimmed) ?? this.fail(`${quoted(trimmed)} is not a number`);
  }

  integer(word: string | undefined): number {
    const value = this.number(word);
    return Number.isInteger(value) ? value : this.fail(`${quoted(word!.trim())} is not a whole number`);
  }

  count(word: string | undefined): number {
    const value = this.number(word);
    return isCount(value) ? value : this.fail(`${quoted(word!.trim())} is not a count`);
  }

  /** `count` numbers in Fortran fields of one width, which may touch. They begin on a new line. */
  fields(count: number, width: number, perLine: number, what: string): Float64Array {
    if (count > this.left) this.cutOff(`the end of ${what}`);
    const values = new Float64Array(count);
    for (let k = 0; k < count;) {
      const line = this.nextFilled() ?? this.cutOff(`the end of ${what}`);
      const wanted = Math.min(perLine, count - k);
      // Some writers ignore their own widths, and some editors trim a line. Blanks then part the numbers.
      const words = wordsOf(line);
      const spaced = words.length === wanted && words.every((word) => parseNumber(word) !== undefined);
      if (line.length < wanted * width && (!spaced || this.at > this.text.length)) {
        if (this.left === 0) this.cutOff(`the end of ${what}`);
        this.fail(`${wanted} numbers of ${width} characters each are expected in ${what}`);
      }
      for (let field = 0; field < wanted; field++)
        values[k++] = this.number(spaced ? words[field] : line.slice(field * width, (field + 1) * width));
    }
    return values;
  }
}

export const wordsOf = (line: string): string[] => line.trim().split(/\s+/);

/** In a free format, nothing else can show that the last number lost its final digits. */
export function warnOfOpenEnd(text: string, found: Findings): void {
  if (/[\d.]/.test(text.slice(-1)))
    found.warn('The last line has no line end. If the file was cut off, its last number may be incomplete.');
}
