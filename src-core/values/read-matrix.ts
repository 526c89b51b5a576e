/** Reads the JSON forms of a matrix. Matrices that are in memory already pass through the same checks. */
import { refuse } from '../base/errors';
import { LIMITS } from '../base/limits';
import { fromParts } from '../linalg/complex-matrix';
import { matrixOf, zeros } from '../linalg/matrix';
import { storedValues } from '../linalg/operations';
import * as sparse from '../linalg/sparse/matrix';
import { isComplex, isMatrix, isSparse, sizeText, type AnyMatrix, type RealMatrix } from '../linalg/types';
import { allFinite } from '../linalg/vector';
import { isWellFormed } from './well-formed';

/** The message continues the name of the field: "B" + " has ...". */
export function reject(message: string): never {
  refuse('invalid-study', message);
}

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || value instanceof Float64Array;
const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const shown = (value: unknown): string => (JSON.stringify(value) ?? 'nothing').slice(0, 40);

function readNumber(value: unknown, i: number, j: number): number {
  if (typeof value === 'number') return value;
  if (value === 'Infinity' || value === '-Infinity' || value === 'NaN') return Number(value);
  reject(`has ${shown(value)} in row ${i + 1}, column ${j + 1}, where a number belongs`);
}

function readDense(list: ArrayLike<unknown>): RealMatrix {
  if (list.length === 0) return zeros(0);
  if (list instanceof Float64Array) return { rows: list.length, cols: 1, data: list };
  if (!isList(list[0])) return matrixOf(list.length, 1, (i) => readNumber(list[i], i, 0));
  const cols = list[0].length;
  const rows = Array.from(list, (row, i) => {
    if (!isList(row)) reject(`has ${shown(row)} as row ${i + 1}, where a list of numbers belongs`);
    if (row.length !== cols) reject(`has ${row.length} entries in row ${i + 1} but ${cols} in row 1`);
    return row;
  });
  return matrixOf(rows.length, cols, (i, j) => readNumber(rows[i][j], i, j));
}

function readSparse({ rows, cols, i, j, v }: Record<string, unknown>): RealMatrix {
  const size = (name: string, value: unknown): number => {
    if (typeof value !== 'number' || !Number.isInteger(value) || value < 0) reject(`needs a whole number as "${name}"`);
    if (value > LIMITS.sparseOrder)
      refuse('too-large', `is too large: "${name}" is ${value}, and the limit is ${LIMITS.sparseOrder}`);
    return value;
  };
  const height = size('rows', rows);
  const width = size('cols', cols);
  if (!isList(i) || !isList(j) || !isList(v) || i.length !== v.length || j.length !== v.length) {
    reject('needs lists "i", "j" and "v" of one length');
  }
  const places = (name: string, list: ArrayLike<unknown>, limit: number): Int32Array =>
    Int32Array.from(list, (index, k) => {
      if (typeof index === 'number' && Number.isInteger(index) && index >= 0 && index < limit) return index;
      reject(`has ${shown(index)} at ${name}[${k}], where an index from 0 to ${limit - 1} belongs`);
    });
  const rowOf = places('i', i, height);
  const columnOf = places('j', j, width);
  const values = Float64Array.from(v, (value, k) => readNumber(value, rowOf[k], columnOf[k]));
  return sparse.fromTriplets(height, width, { i: rowOf, j: columnOf, values });
}

const requireWellFormed = (A: AnyMatrix): AnyMatrix =>
  isWellFormed(A) ? A : reject('is damaged: its numbers do not fit its size');

function readReal(value: unknown): RealMatrix {
  if (isMatrix(value) && !isComplex(value)) return requireWellFormed(value) as RealMatrix;
  if (isList(value)) return readDense(value);
  if (isRecord(value) && 'v' in value) return readSparse(value);
  if (typeof value === 'number' || value === 'Infinity' || value === '-Infinity' || value === 'NaN')
    return readDense([value]);
  reject(value === undefined ? 'is required' : `should be a number, a list or a matrix, not ${shown(value)}`);
}

function readComplex(re: RealMatrix, im: RealMatrix): AnyMatrix {
  if (sizeText(re) !== sizeText(im))
    reject(`has a real part of ${sizeText(re)} but an imaginary part of ${sizeText(im)}`);
  if (!isSparse(re) || !isSparse(im)) return fromParts(sparse.toDense(re), sparse.toDense(im));
  const a = sparse.toTriplets(re);
  const b = sparse.toTriplets(im);
  const join = (first: ArrayLike<number>, second: ArrayLike<number>): number[] => [
    ...Array.from(first),
    ...Array.from(second),
  ];
  return sparse.fromTriplets(re.rows, re.cols, {
    i: join(a.i, b.i),
    j: join(a.j, b.j),
    values: join(a.values, new Float64Array(b.values.length)),
    imaginary: join(new Float64Array(a.values.length), b.values),
  });
}

function readAny(value: unknown): AnyMatrix {
  if (isMatrix(value)) return requireWellFormed(value);
  if (Array.isArray(value) && value.some((item) => isRecord(item) && 're' in item)) {
    const re = readReal(value.map((item) => (isRecord(item) ? item.re : item)));
    const im = readReal(value.map((item) => (isRecord(item) ? item.im : 0)));
    return readComplex(re, im);
  }
  return isRecord(value) && 're' in value && 'im' in value
    ? readComplex(readReal(value.re), readReal(value.im))
    : readReal(value);
}

/** A number is 1 × 1 and a flat list one column. Entries must be finite unless `finite` is false. */
export function readMatrix(value: unknown, finite: boolean = true): AnyMatrix {
  const A = readAny(value);
  if (finite && (isComplex(A) || !allFinite(storedValues(A as RealMatrix)))) {
    sparse.forEachEntry(A, (i, j, re, im) => {
      if (Number.isFinite(re) && Number.isFinite(im)) return;
      reject(`has ${Number.isFinite(re) ? im : re} in row ${i + 1}, column ${j + 1}; every entry must be finite`);
    });
  }
  return A;
}

export function readRealMatrix(value: unknown, finite: boolean = true): RealMatrix {
  const A = readMatrix(value, finite);
  if (!isComplex(A)) return A as RealMatrix;
  sparse.forEachEntry(
    A,
    (i, j, _, im) => im === 0 || reject(`must be real, but is complex in row ${i + 1}, column ${j + 1}`),
  );
  return sparse.realPart(A);
}

/** Accepts one row or one column. */
export function requireVector<T extends AnyMatrix>(A: T): T {
  if (A.rows > 1 && A.cols > 1) reject(`should be a list of numbers, not a ${sizeText(A)} matrix`);
  return A;
}
