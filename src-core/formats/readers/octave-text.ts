/** What Octave's `save -text` writes: each variable under a header of comment lines. */
import { requireDenseEntries } from '../../base/limits';
import { toAnyDense } from '../../linalg/sparse/matrix';
import type { AnyMatrix } from '../../linalg/types';
import { denseOf, Entries } from '../entries';
import { FILE_LIMITS, requireSparseSize } from '../limits';
import { Lines, warnOfOpenEnd, wordsOf } from '../lines';
import { range } from '../matlab/arithmetic';
import { toMatrix } from '../matlab/expression';
import { Findings, type Reader } from '../reader';

const NAME = /^\s*[#%] name: (.*)/;

class OctaveText extends Lines {
  keyword(...expected: string[]): [key: string, value: string] {
    const [, key, value] =
      /^\s*[#%] (\w+): *(.*?)\s*$/.exec(this.nextFilled() ?? this.cutOff(`"${expected[0]}"`)) ?? [];
    return expected.includes(key) ? [key, value] : this.fail(`"# ${expected[0]}:" is expected`);
  }

  counted(key: string): number {
    return this.count(this.keyword(key)[1]);
  }

  /** Given as rows and columns, the entries follow row by row; given as dimensions, column by column. */
  size(): { sizes: number[]; count: number; byRows: boolean } {
    const [key, value] = this.keyword('rows', 'ndims');
    const sizes =
      key === 'rows'
        ? [this.count(value), this.counted('columns')]
        : wordsOf(this.nextFilled() ?? this.cutOff('the size')).map((word) => this.count(word));
    if (sizes.length < 2) this.fail('the size is incomplete');
    return { sizes, count: sizes.reduce((product, size) => product * size), byRows: key === 'rows' };
  }

  /** Calls `take` with the words of each of `count` lines of data. */
  rows(count: number, width: number, name: string, take: (words: string[], k: number) => void): void {
    for (let k = 0; k < count; k++) {
      const words = wordsOf(this.nextFilled() ?? this.cutOff(`the end of ${name}`));
      if (words.length !== width)
        this.fail(`${width} numbers of ${name} are expected, but the line has ${words.length}`);
      take(words, k);
    }
  }

  /** A real number, or (re,im). */
  value(word: string): [number, number] {
    const [, re = word, im = '0'] = /^\((.*),(.*)\)$/.exec(word) ?? [];
    return [this.number(re), this.number(im)];
  }
}

function readDense(text: OctaveText, name: string, type: string): AnyMatrix | string {
  const { sizes, count, byRows } = type.endsWith('matrix') ? text.size() : { sizes: [1, 1], count: 1, byRows: true };
  if (count > text.left) text.cutOff(`the end of ${name}`);
  requireDenseEntries(name, ...sizes);
  const [rows, cols] = sizes;
  const re = new Float64Array(count);
  const im = type.includes('complex') ? new Float64Array(count) : undefined;
  text.rows(count && (byRows ? rows : count), byRows ? cols : 1, name, (words, i) =>
    words.forEach((word, j) => {
      const parts = text.value(word);
      re[i + j * rows] = parts[0];
      if (im) im[i + j * rows] = parts[1];
    }),
  );
  return count === rows * cols ? denseOf(rows, cols, re, im) : `${sizes.length} dimensions`;
}

function readSparse(text: OctaveText, name: string, type: string): AnyMatrix {
  const isDiagonal = type.includes('diagonal');
  const count = isDiagonal ? undefined : text.counted('nnz');
  const rows = text.counted('rows');
  const cols = text.counted('columns');
  requireSparseSize(name, rows, cols);
  const entries = new Entries(type.includes('complex'));
  text.rows(count ?? Math.min(rows, cols), isDiagonal ? 1 : 3, name, (words, k) => {
    const [i, j] = isDiagonal ? [k + 1, k + 1] : [text.count(words[0]), text.count(words[1])];
    if (i < 1 || j < 1 || i > rows || j > cols) text.fail(`the place (${i}, ${j}) is outside ${rows} × ${cols}`);
    entries.put(i - 1, j - 1, ...text.value(words[words.length - 1]));
  });
  const matrix = entries.toMatrix(rows, cols);
  return isDiagonal && rows * cols <= 1e6 ? toAnyDense(matrix) : matrix;
}

function readVariable(text: OctaveText, name: string, found: Findings, depth: number): void {
  if (depth > FILE_LIMITS.nesting) text.fail(`structs are nested more than ${FILE_LIMITS.nesting} deep`);
  const type = text.keyword('type')[1].replace(/^global /, '');
  const members = (count: number, into: Findings, nameOf: (own: string, k: number) => string): void => {
    for (let k = 1; k <= count; k++)
      readVariable(text, nameOf(nextName(text) ?? text.cutOff(`the end of ${name}`), k), into, depth + 1);
  };
  if (type.endsWith('struct')) {
    text.size();
    members(text.counted('length'), found, (field) => `${name}.${field}`);
  } else if (type === 'cell') {
    members(text.size().count, found, (_, k) => `${name}{${k}}`);
  } else if (type === 'class') {
    found.skipObject(name, text.keyword('classname')[1]);
    members(text.counted('length'), new Findings(), (field) => field);
  } else if (type.endsWith('range')) {
    const words = wordsOf(text.nextFilled('#%') ?? text.cutOff(`the end of ${name}`));
    const [from, to, step] = [0, 1, 2].map((k) => text.number(words[k]));
    found.add(name, toMatrix(range(from, step, to)));
  } else if (/sparse|diagonal/.test(type)) {
    found.add(name, readSparse(text, name, type));
  } else if (/^(float |u?int\d+ )?(complex |bool )?(scalar|matrix)$|^bool$/.test(type)) {
    const matrix = readDense(text, name, type);
    if (typeof matrix === 'string') found.skip(name, matrix);
    else found.add(name, matrix);
  } else found.skip(name, type.endsWith('string') ? 'text' : type);
}

/** Passes over whatever is left of a variable that was skipped. */
function nextName(text: OctaveText): string | undefined {
  for (let line = text.next(); line !== undefined; line = text.next())
    if (NAME.test(line)) return NAME.exec(line)![1].trim();
}

export const read: Reader = (source, found) => {
  const text = new OctaveText(source.text, source.progress);
  for (let name = nextName(text); name !== undefined; name = nextName(text)) readVariable(text, name, found, 0);
  warnOfOpenEnd(source.text, found);
};
