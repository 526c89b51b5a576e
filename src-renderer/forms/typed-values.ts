/** Between the text in a field and its value. A reader throws a `CallError` that says what is wrong. */
import { asMatrix, entriesOf, sizeText, typedNumber } from '../../src-core/figures/matrix-view';
import type { AnyMatrix, Complex } from '../../src-core/linalg/types';
import { call, CallError } from '../client';
import { notices } from '../state/notices.svelte';

/** Enough to keep a converted frequency, and few enough to hide the rounding of the conversion. */
const CONVERTED_DIGITS = 10;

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

/** A list in any of its forms. */
export function listOf(value: unknown): Complex[] {
  const A = asMatrix(value);
  return A ? entriesOf(A) : [];
}

export function listText(value: unknown, factor: number = 1): string {
  const digits = factor === 1 ? undefined : CONVERTED_DIGITS;
  return listOf(value)
    .map(({ re, im }) => typedNumber({ re: re / factor, im: im / factor }, digits))
    .join(', ');
}
