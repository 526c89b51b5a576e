/** A benchmark file, `test/bench/AREA.bench.ts`, exports `rows: Row[]`. See `linalg.bench.ts` for examples. */
import { resolve } from 'node:path';

/** One limit for both back ends, or one for each. */
export type Limit = number | { embedded?: number; native?: number };

export interface Prepared<Answer> {
  /** The work that is timed. It may be run several times. */
  run(): Answer | Promise<Answer>;
  /** How far the answer is from a known one. */
  error(answer: Answer): number | Promise<number>;
  /** Variables for the peer's script: numbers, vectors, and dense or sparse matrices, real or complex. */
  inputs?: Record<string, unknown>;
}

/** `setup` is not timed and `run` is; `error` is an expression, evaluated afterwards. Python has `np` and `scipy`. */
export interface Script {
  language: 'python' | 'octave';
  setup?: string;
  run: string;
  error?: string;
}

export interface Row<Answer = unknown> {
  name: string;
  /** Not timed. Each row is prepared and run in a process of its own, once for each back end. */
  prepare(): Prepared<Answer> | Promise<Prepared<Answer>>;
  /** `ratio` is our time over the peer's. */
  target?: { seconds?: Limit; ratio?: Limit; megabytes?: Limit; error?: Limit };
  /** Another program, or the name of an earlier row of the same file. */
  peer?: ({ name: string } & Script) | { row: string };
  /** Processor time by default; work on several threads needs the wall clock. */
  clock?: 'processor' | 'wall';
  /** For a time that varies much: run at least this often, however long it takes. */
  leastRuns?: number;
  /** Left out unless `--large` is given. */
  large?: boolean;
  /** Files without which the row is skipped. */
  needs?: string[];
}

/** A file in the folder of real models that POLEWRIGHT_BENCH_DATA names. List it in the row's `needs`. */
export function dataFile(name: string): string {
  return resolve(process.env.POLEWRIGHT_BENCH_DATA ?? '../shared/data', name);
}

/** A time is the least of this many runs, or of fewer once they have taken ENOUGH_SECONDS together. */
export const MAX_RUNS = 15;
export const ENOUGH_SECONDS = 3;
