/** Between the text in a field and its value. A reader throws a `CallError` that says what is wrong. */
import { asMatrix, entriesOf, listOf, sizeText, typedNumber } from '../../src-core/figures/matrix-view';
import type { AnyMatrix, Complex } from '../../src-core/linalg/types';
import { call, CallError } from '../client';
import { notices } from '../state/notices.svelte';

/** Enough to keep a converted frequency, and few enough to hide the rounding of the conversion. */
const CONVERTED_DIGITS = 10;

/** More entries than this are named by their size, and not written out. */
export const MAX_WRITTEN = 400;

export function reject(message: string): never {
  throw new CallError({ code: 'invalid-request', message });
}

export async function readMatrix(text: string): Promise<AnyMatrix> {
  // A lone number needs no trip to the workbench.
  if (/^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text)) return asMatrix(Number(text))!;
  const { matrix, warnings } = await call('readTyped', { text });
  for (const warning of warnings) notices.show({ text: warning, isError: true });
  return matrix;
}

export function requireList(A: AnyMatrix): Complex[] {
  if (A.rows > 1 && A.cols > 1) reject(`One row or one column is expected, not a ${sizeText(A)} matrix.`);
  return entriesOf(A);
}

export function requireReals(A: AnyMatrix, factor: number = 1): number[] {
  return requireList(A).map(({ re, im }) => (im === 0 ? re * factor : reject('The numbers must be real.')));
}

export async function readNumber(text: string, factor: number = 1): Promise<number> {
  const numbers = requireReals(await readMatrix(text), factor);
  if (numbers.length === 1) return numbers[0];
  reject(`One number is expected.${text.includes(',') ? ' Write a decimal point, not a comma.' : ''}`);
}

/** From this length on, an evenly spaced list is written as first:step:last. */
const SHORTEST_RANGE = 6;

function rangeText(list: Complex[], factor: number): string | undefined {
  if (list.length < SHORTEST_RANGE) return undefined;
  const first = list[0].re;
  const last = list[list.length - 1].re;
  const step = (last - first) / (list.length - 1);
  const isEven =
    step !== 0 && list.every(({ re, im }, k) => im === 0 && Math.abs(re - first - k * step) <= 1e-12 * Math.abs(step));
  const parts = [first, step, last].map((value) => Number((value / factor).toPrecision(CONVERTED_DIGITS)));
  // A step that had to be rounded would not reach the last entry.
  const isExact = Math.abs(parts[0] + (list.length - 1) * parts[1] - parts[2]) <= 1e-13 * Math.abs(parts[2] - parts[0]);
  return isEven && isExact ? parts.join(':') : undefined;
}

export function listText(value: unknown, factor: number = 1): string {
  const digits = factor === 1 ? undefined : CONVERTED_DIGITS;
  const list = listOf(value);
  return (
    rangeText(list, factor) ??
    list.map(({ re, im }) => typedNumber({ re: re / factor, im: im / factor }, digits)).join(', ')
  );
}
