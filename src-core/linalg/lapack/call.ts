/** The checked way into LAPACK. Arguments are given in Fortran's order, without the final INFO. */
import { refuse } from '../../base/errors';
import type { ComplexVector, Matrix } from '../types';
import { allFinite } from '../vector';
import type { RawArgument, Scratch } from './backend';
import { currentBackend } from './choose';

/** Stands for a pair such as WORK, LWORK. The routine is asked first how much it wants. */
export const WORK = Symbol('real workspace');
export const COMPLEX_WORK = Symbol('complex workspace');
export const INTEGER_WORK = Symbol('integer workspace');
type Workspace = typeof WORK | typeof COMPLEX_WORK | typeof INTEGER_WORK;

/**
 * A string is a flag and a number an INTEGER; wrap a DOUBLE PRECISION scalar in `real`. Arrays and matrices are
 * overwritten as LAPACK documents, and a complex one is interleaved on the way. `null` is never referenced.
 */
export type Argument = RawArgument | Matrix | ComplexVector | Workspace;

export const real = (value: number): Float64Array => Float64Array.of(value);
/** Room for `count` doubles (twice as many for complex numbers), or as many integers; see `spareDoubles` for the rest. */
export const scratch = (count: number): Scratch => ({ bytes: 8 * (count + 2) });
/** A leading dimension, which must be at least 1 even for an empty matrix. */
export const lead = (A: { rows: number }): number => Math.max(1, A.rows);

const isSplit = (value: Argument): value is ComplexVector =>
  typeof value === 'object' && value !== null && 'im' in value;

/**
 * The doubles to leave spare after a complex array. OpenBLAS's zgemv (0.3.21, on x86-64) reads one entry past the end
 * of its x, which in LAPACK is often a row of a matrix. That is up to a column past the array, and may end the process.
 */
function spareDoubles(values: Argument[]): number {
  return 2 * values.reduce<number>((most, value) => (typeof value === 'number' ? Math.max(most, value) : most), 1);
}

function toRaw(value: Exclude<Argument, Workspace>, spare: number): RawArgument {
  if (!isSplit(value)) return typeof value === 'object' && value !== null && 'data' in value ? value.data : value;
  const pairs = new Float64Array(2 * value.re.length + spare);
  for (let k = 0; k < value.re.length; k++) {
    pairs[2 * k] = value.re[k];
    pairs[2 * k + 1] = value.im[k];
  }
  return pairs;
}

function separate(pairs: Float64Array, target: ComplexVector): void {
  for (let k = 0; k < target.re.length; k++) {
    target.re[k] = pairs[2 * k];
    target.im[k] = pairs[2 * k + 1];
  }
}

/** The lengths that routines have asked for, by their names, flags and integers, on which alone those depend. */
const knownLengths = new Map<string, number[]>();
const MAX_KNOWN = 1000;
/** The exceptions: these count the selected eigenvalues. */
const SELECTING = new Set(['dtrsen', 'dtgsen', 'ztrsen', 'ztgsen']);

function workLengths(routine: string, values: (RawArgument | Workspace)[]): number[] {
  let key = routine;
  for (const value of values) if (typeof value === 'string' || typeof value === 'number') key += ` ${value}`;
  const known = SELECTING.has(routine) ? undefined : knownLengths.get(key);
  if (known) return known;
  const answers = values.map((value) => (value === INTEGER_WORK ? new Int32Array(1) : new Float64Array(2)));
  const query = values.flatMap((value, k): RawArgument[] => (typeof value === 'symbol' ? [answers[k], -1] : [value]));
  currentBackend().call(routine, [...query, new Int32Array(1)]);
  if (knownLengths.size === MAX_KNOWN) knownLengths.clear();
  const lengths = answers.map(([length]) => Math.max(1, Math.ceil(length)));
  knownLengths.set(key, lengths);
  return lengths;
}

/** Replaces each workspace by its array and length. */
function withWorkspaces(routine: string, values: (RawArgument | Workspace)[], spare: number): RawArgument[] {
  const all: RawArgument[] = [];
  let lengths: number[] | undefined;
  values.forEach((value, k) => {
    if (typeof value !== 'symbol') return all.push(value);
    lengths ??= workLengths(routine, values);
    all.push(scratch(value === COMPLEX_WORK ? 2 * lengths[k] + spare : lengths[k]), lengths[k]);
  });
  return all;
}

/** Calls a routine and returns its INFO, which is never negative. */
export function lapack(routine: string, ...values: Argument[]): number {
  const spare = spareDoubles(values);
  const raw = values.map((value) => (typeof value === 'symbol' ? value : toRaw(value, spare)));
  // LAPACK would report a NaN as a failure to converge, or loop on it.
  if (raw.some((value) => value instanceof Float64Array && !allFinite(value))) {
    refuse(
      'overflow',
      'A number overflowed during the computation. Check the scale and the units of the model and the options.',
    );
  }
  const info = new Int32Array(1);
  currentBackend().call(routine, [...withWorkspaces(routine, raw, spare), info]);
  if (info[0] < 0) throw new Error(`${routine} rejected its argument ${-info[0]}`);
  values.forEach((value, k) => isSplit(value) && separate(raw[k] as Float64Array, value));
  return info[0];
}
