/** The lines of a Universal File, whose datasets each stand between two lines of -1. */
import { Lines } from '../lines';

/** Numbers may touch: in 1.0E+001.5E+00 the exponent ends where a digit and a point follow. */
const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:[ED][+-]?\d{1,3}(?!\.))?|\S+/gi;

export const isDelimiter = (line: string): boolean => /^ {0,5}-1\s*$/.test(line);

export class Records extends Lines {
  /** A line that the dataset must have. */
  record(): string {
    const line = this.next() ?? this.cutOff('the end of the dataset');
    return isDelimiter(line) ? this.fail('the dataset ends too early') : line.replace(/\r$/, '');
  }

  numbersOf(line: string): number[] {
    return (line.match(NUMBER) ?? []).map((word) => this.number(word));
  }

  /** At least `count` numbers, from as many whole lines as that takes. */
  numbers(count: number): number[] {
    const values: number[] = [];
    while (values.length < count) values.push(...this.numbersOf(this.record()));
    return values;
  }

  /** The dataset's remaining lines that are not empty. */
  *rest(): Generator<string> {
    const next = (): string => this.nextFilled() ?? this.cutOff('the end of the dataset');
    for (let line = next(); !isDelimiter(line); line = next()) yield line;
  }

  skipRest(): void {
    Array.from(this.rest());
  }
}

/** Dataset 164: what a length and a force are divided by to give metres and newtons. */
export interface Units {
  length: number;
  force: number;
}

export function readUnits(records: Records): Units {
  records.record();
  const [length, force] = records.numbers(2);
  if (!(length > 0 && force > 0)) records.fail('the factors of the units must be positive');
  records.skipRest();
  return { length, force };
}
