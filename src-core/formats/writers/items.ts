/** A model's or a result's fields as a flat list of named arrays and texts, which is what every writer takes. */
import * as sparse from '../../linalg/sparse/matrix';
import { isMatrix, isSparse, type AnyMatrix, type Complex, type SparseMatrix } from '../../linalg/types';
import { freeName } from '../../values/names';
import { denseOf } from '../entries';

/** Any number of indices, the first running fastest. A number has none. */
export interface NumberArray {
  shape: number[];
  re: Float64Array;
  im?: Float64Array;
}

export type Item = { name: string } & ({ array: NumberArray } | { sparse: SparseMatrix } | { text: string | string[] });

export type Writer = (items: Item[], title: string) => Uint8Array | string | Promise<Uint8Array>;

const countOf = (shape: number[]): number => shape.reduce((product, size) => product * size, 1);

/** The same numbers with the order of the indices reversed in memory. */
export function reversedOrder(values: Float64Array, shape: number[]): Float64Array {
  const reversed = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) {
    let rest = k;
    let at = 0;
    for (const size of shape) [rest, at] = [Math.floor(rest / size), at * size + (rest % size)];
    reversed[at] = values[k];
  }
  return reversed;
}

const isComplexNumber = (value: object): value is Complex =>
  typeof (value as Complex).im === 'number' && Object.keys(value).length === 2;

/** Undefined unless the value is numbers in a regular shape. An absent number in a list becomes NaN. */
function arrayOf(value: unknown): NumberArray | undefined {
  if (typeof value === 'number' || typeof value === 'boolean') return { shape: [], re: Float64Array.of(Number(value)) };
  if (typeof value !== 'object' || value === null) return undefined;
  if (ArrayBuffer.isView(value))
    return { shape: [(value as Float64Array).length], re: new Float64Array(value as Float64Array) };
  if (isComplexNumber(value)) return { shape: [], re: Float64Array.of(value.re), im: Float64Array.of(value.im) };
  if (Array.isArray(value)) {
    const parts = value.map((part) => arrayOf(part ?? NaN));
    const inner = parts[0]?.shape ?? [];
    if (!parts.every((part) => part && String(part.shape) === String(inner))) return undefined;
    const gather = (side: 're' | 'im'): Float64Array =>
      new Float64Array(parts.length * countOf(inner)).map(
        (_, k) => parts[k % parts.length]![side]?.[Math.floor(k / parts.length)] ?? 0,
      );
    return {
      shape: [parts.length, ...inner],
      re: gather('re'),
      im: parts.some((part) => part!.im) ? gather('im') : undefined,
    };
  }
  const { shape, data, re = data, im } = value as Partial<NumberArray & { data: Float64Array }>;
  if (isMatrix(value)) return re && { shape: [value.rows, value.cols], re, im };
  if (re instanceof Float64Array) {
    if (!shape) return { shape: [re.length], re, im };
    const backwards = shape.toReversed();
    return { shape, re: reversedOrder(re, backwards), im: im && reversedOrder(im, backwards) };
  }
  // The JSON form of anything complex.
  const [real, imaginary] = Object.keys(value).length === 2 && im ? [arrayOf(re), arrayOf(im)] : [];
  return real && imaginary && { ...real, im: imaginary.re };
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' &&
  value !== null &&
  !Array.isArray(value) &&
  !isMatrix(value) &&
  !ArrayBuffer.isView(value);

function flatten(value: unknown, name: string): Item[] {
  if (value === undefined || value === null) return [];
  if (isMatrix(value) && isSparse(value)) return [{ name, sparse: value }];
  const array = arrayOf(value);
  if (array) return [{ name, array }];
  if (typeof value === 'string') return [{ name, text: value }];
  const inside = (key: string | number): string => (name ? `${name}_${key}` : String(key));
  if (!Array.isArray(value)) return Object.entries(value).flatMap(([key, field]) => flatten(field, inside(key)));
  if (value.every((entry) => typeof entry === 'string')) return [{ name, text: value }];
  // A list of records becomes a list for each field, as the columns of a table.
  if (value.every(isRecord)) {
    const keys = [...new Set(value.flatMap(Object.keys))];
    return keys.flatMap((key) =>
      flatten(
        value.map((record) => record[key]),
        inside(key),
      ),
    );
  }
  return value.flatMap((entry, k) => flatten(entry, inside(k + 1)));
}

const RESERVED = new Set(
  (
    'auto break case char const continue default do double else elseif end enum extern float for function global goto if ' +
    'int long otherwise return short signed static struct switch try catch union unsigned void while and as assert class ' +
    'def del except finally from import in is lambda np not or pass raise with yield None True False'
  ).split(' '),
);

/** Names are made valid and distinct in MATLAB, Python and C alike. Nested fields read `outer_inner`. */
export function itemsOf(data: object): Item[] {
  const taken = new Set<string>();
  return flatten(data, '').map((item) => {
    const plain = item.name
      .replace(/\W+/g, '_')
      .replace(/^(?![A-Za-z])/, 'x')
      .slice(0, 56);
    const name = freeName(RESERVED.has(plain) ? `${plain}_` : plain, taken, (count) => `${plain}_${count}`);
    taken.add(name);
    return { ...item, name };
  });
}

/** A list is one column, and further indices go to the columns. */
export function matrixOf({ shape, re, im }: NumberArray): AnyMatrix {
  return denseOf(shape[0] ?? 1, countOf(shape.slice(1)), re, im);
}

export function denseArrayOf(matrix: SparseMatrix): NumberArray {
  return arrayOf(sparse.toAnyDense(matrix))!;
}

/** The shortest digits that read back as the same number. */
export const exactText = (value: number): string => (Object.is(value, -0) ? '-0' : String(value));
