/** Makes wrong answers out of a right one, to see whether the checks notice. */
import { isMatrix, isSparse } from '../../src-core/linalg/types';

/** How one analysis is tried. Every field of every answer is spoiled in every way, unless `unchecked` excuses it. */
export interface Trial {
  studies: { model: object; options?: object; seed?: number }[];
  /**
   * A reason for each field that no check covers; never a headline figure. A key is a path without list indices, such
   * as `stepInfo.peak`, and excuses what lies below it too. `shapes/sign` excuses one way of spoiling only.
   */
  unchecked?: Record<string, string>;
  /** Wrong answers that are consistent in themselves, such as one with a root dropped from all its lists. */
  spoils?: Record<string, (fields) => object | undefined>;
  /** Checks that judge the problem and not the answer, each with a study on which it warns. */
  warnsOn?: Record<string, { model: object; options?: object }>;
}

const isRecord = (value) => typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);
const NUMERIC_PARTS = ['data', 're', 'im', 'values', 'imaginary'];
/** A matrix, a tensor or anything complex, which is spoiled as a whole. */
const isNumeric = (value) =>
  isMatrix(value) || ('re' in value && 'im' in value) || ('shape' in value && 'data' in value);

function scaled(value, factor) {
  if (typeof value === 'number') return value * factor;
  if (ArrayBuffer.isView(value)) return Float64Array.from(value, (x) => x * factor);
  if (!isRecord(value)) return value;
  const parts = NUMERIC_PARTS.filter((name) => value[name] !== undefined);
  return { ...value, ...Object.fromEntries(parts.map((name) => [name, scaled(value[name], factor)])) };
}

const WAYS = {
  sign: (value) => (typeof value === 'boolean' ? !value : scaled(value, -1)),
  factor: (value) => scaled(value, 1.1),
};

/** Rebuilds `value` with `change(leaf, path)` in place of each number, truth value, vector and matrix. */
function mapLeaves(value, change, path = '') {
  if (typeof value === 'string' || value === undefined || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => mapLeaves(item, change, path));
  if (!isRecord(value) || isNumeric(value)) return change(value, path);
  const below = (name) => (path ? `${path}.${name}` : name);
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, mapLeaves(item, change, below(name))]));
}

function numbersIn(leaf): number[] {
  if (!isRecord(leaf)) return ArrayBuffer.isView(leaf) ? Array.from(leaf) : [Number(leaf)];
  return NUMERIC_PARTS.flatMap((name) => (leaf[name] === undefined ? [] : numbersIn(leaf[name])));
}

/** A value that is 0, or rounding error, or an infinity times a factor, is no more wrong for being spoiled. */
function differs(leaf, spoiled) {
  const after = numbersIn(spoiled);
  return numbersIn(leaf).some((x, k) => x !== after[k] && Math.abs(x - after[k]) > 1e-9);
}

/** Each field with the wrong sign, and 10 % too large, by names such as `gainMargin/factor`. */
export function spoiledAnswers(fields): Map<string, object> {
  const names = new Set<string>();
  mapLeaves(fields, (leaf, path) => {
    for (const [way, spoil] of Object.entries(WAYS)) if (differs(leaf, spoil(leaf))) names.add(`${path}/${way}`);
  });
  return new Map(
    [...names].map((name) => {
      const [target, way] = name.split('/');
      return [name, mapLeaves(fields, (leaf, path) => (path === target ? WAYS[way](leaf) : leaf))];
    }),
  );
}

export function excuses(key: string, name: string): boolean {
  return name === key || name.startsWith(`${key}/`) || name.startsWith(`${key}.`);
}

function withoutItem(list, index) {
  if (Array.isArray(list)) return list.toSpliced(index, 1);
  if (ArrayBuffer.isView(list)) return Float64Array.from(Array.from(list).toSpliced(index, 1));
  if (isMatrix(list) && isSparse(list)) throw new Error('A sparse matrix is no list');
  const length = isMatrix(list) ? list.cols : (list.shape?.[0] ?? list.re.length);
  const position = (index + length) % length;
  const cut = (numbers) => numbers.filter((_, k) => Math.floor(k / (numbers.length / length)) !== position);
  const parts = NUMERIC_PARTS.filter((name) => list[name]).map((name) => [name, cut(list[name])]);
  const size = isMatrix(list) ? { cols: length - 1 } : list.shape ? { shape: list.shape.with(0, length - 1) } : {};
  return { ...list, ...Object.fromEntries(parts), ...size };
}

/** Drops one item (-1 is the last) from each of the named lists that is there. A matrix loses a column. */
export function dropping(index: number, ...names: string[]) {
  return (fields) => {
    const present = names.filter((name) => fields[name] !== undefined && fields[name].length !== 0);
    if (present.length === 0) return undefined;
    return { ...fields, ...Object.fromEntries(present.map((name) => [name, withoutItem(fields[name], index)])) };
  };
}
