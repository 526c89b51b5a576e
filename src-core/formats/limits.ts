/** Sizes past which a file is refused before anything is allocated for it. */
import { refuse } from '../base/errors';
import { LIMITS } from '../base/limits';

export const FILE_LIMITS = {
  /** A file, and also all that a compressed file unpacks to. */
  bytes: 1_000_000_000,
  /** Just under the longest string that V8 holds. */
  textBytes: 500_000_000,
  /** A study or other JSON file. Larger matrices belong in a file of their own. */
  jsonBytes: 200_000_000,
  /** A table, whose cells are held as text first; also the unpacked size of a workbook. */
  tableBytes: 200_000_000,
  /** Levels of JSON, structs or brackets. */
  nesting: 64,
  variables: 10_000,
  /** Of all sparse matrices in a JSON file. Each column takes four bytes, even if it is empty. */
  sparseColumns: 100_000_000,
} as const;

/** @param what The subject of the sentence. */
export function requireBytes(what: string, bytes: number, limit: number = FILE_LIMITS.bytes): void {
  if (bytes <= limit) return;
  refuse('too-large', `${what} is too large: ${Math.ceil(bytes / 1e6)} MB, where the limit is ${limit / 1e6} MB.`);
}

export function requireVariableCount(count: number): void {
  if (count > FILE_LIMITS.variables) refuse('too-large', `It holds more than ${FILE_LIMITS.variables} variables.`);
}

export function requireSparseSize(what: string, rows: number, cols: number): void {
  if (Math.max(rows, cols) <= LIMITS.sparseOrder) return;
  refuse('too-large', `${what} is too large: ${rows} × ${cols}, where the limit is ${LIMITS.sparseOrder} a side.`);
}
