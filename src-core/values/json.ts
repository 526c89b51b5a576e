/** Writes values in the JSON forms of studies and results. */
import { toRows } from '../linalg/matrix';
import { imaginaryPart, realPart, toTriplets } from '../linalg/sparse/matrix';
import { isComplex, isMatrix, isSparse, type AnyMatrix, type Complex } from '../linalg/types';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
export type JsonObject = { [key: string]: Json };

const numberToJson = (value: number): Json => (Number.isFinite(value) ? value : String(value));

function numbersToJson(values: ArrayLike<number>, from: number = 0, to: number = values.length): Json[] {
  const list: Json[] = [];
  for (let k = from; k < to; k++) list.push(numberToJson(values[k]));
  return list;
}

function tensorToJson(shape: number[], data: Float64Array, start: number = 0): Json {
  if (shape.length === 1) return numbersToJson(data, start, start + shape[0]);
  const inner = shape.slice(1);
  const stride = inner.reduce((product, size) => product * size, 1);
  return Array.from({ length: shape[0] }, (_, k) => tensorToJson(inner, data, start + k * stride));
}

function matrixToJson(A: AnyMatrix): Json {
  if (isComplex(A)) return { re: matrixToJson(realPart(A)), im: matrixToJson(imaginaryPart(A)) };
  if (!isSparse(A))
    return toRows({ rows: A.rows, cols: A.cols, data: 'data' in A ? A.data : A.re }).map((row) => numbersToJson(row));
  const { i, j, values } = toTriplets(A);
  return { rows: A.rows, cols: A.cols, i: numbersToJson(i), j: numbersToJson(j), v: numbersToJson(values) };
}

type ComplexTree = Complex | ComplexTree[];

function isComplexTree(value: unknown): value is ComplexTree {
  if (Array.isArray(value)) return value.length > 0 && value.every(isComplexTree);
  return typeof (value as Complex | null)?.im === 'number' && Object.keys(value as object).length === 2;
}

function partOf(tree: ComplexTree, part: keyof Complex): Json {
  return Array.isArray(tree) ? tree.map((item) => partOf(item, part)) : numberToJson(tree[part]);
}

/**
 * Matrices become rows or triplets, tensors nested lists, anything complex (a `Complex[]` too) `{re, im}`, and numbers
 * that are not finite their names. Fields that are undefined are left out.
 */
export function toJson(value: unknown): Json {
  if (typeof value === 'number') return numberToJson(value);
  if (typeof value !== 'object' || value === null) return (value ?? null) as Json;
  if (ArrayBuffer.isView(value)) return numbersToJson(value as Float64Array);
  if (isMatrix(value)) return matrixToJson(value);
  if (isComplexTree(value)) return { re: partOf(value, 're'), im: partOf(value, 'im') };
  if (Array.isArray(value)) return value.map(toJson);
  const { shape, data, re, im } = value as Record<string, unknown>;
  if (Array.isArray(shape) && data instanceof Float64Array) return tensorToJson(shape, data);
  if (Array.isArray(shape) && re instanceof Float64Array && im instanceof Float64Array) {
    return { re: tensorToJson(shape, re), im: tensorToJson(shape, im) };
  }
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(fields.map(([name, field]) => [name, toJson(field)]));
}
