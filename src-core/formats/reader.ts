/** What every reader is given, and how it reports. */
import { refuse } from '../base/errors';
import { isSparse, type AnyMatrix } from '../linalg/types';
import { freeName } from '../values/names';
import type { Ambiguity, FoundModel, Progress, ReadOptions, Variable } from './contents';
import { FILE_LIMITS, requireBytes, requireVariableCount } from './limits';

export interface Source {
  bytes: Uint8Array;
  /** For a text format: decoded, with `\n` for every line end. */
  text: string;
  /** The file's name without its ending, which names a matrix that has no name. */
  stem: string;
  options: ReadOptions;
  progress: Progress;
}

export type Reader = (source: Source, found: Findings) => void | Promise<void>;

/** Refuses the file. `readBytes` puts its name and format in front: "line 4" and "a number is missing". */
export function damaged(place: string, cause: string): never {
  refuse('invalid-file', `${place}: ${cause}.`);
}

export const quoted = (text: string): string => `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;

/** The first few of a list, for a sentence. */
export function listed(items: readonly (string | number)[], most: number = 8): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}

const OBJECT_EXPORTS: Record<string, (name: string) => string> = {
  ss: (name) => `[A,B,C,D] = ssdata(${name})`,
  idss: (name) => `[A,B,C,D] = ssdata(${name})`,
  zpk: (name) => `[A,B,C,D] = ssdata(${name})`,
  tf: (name) => `[num,den] = tfdata(${name},'v')`,
  sparss: (name) => `[A,B,C,D,E] = sparssdata(${name})`,
  mechss: (name) => `[M,C,K,B,Cp,Cv] = mechssdata(${name})`,
  table: (name) => `values = table2array(${name})`,
};

/** Gathers what a reader finds, and holds the whole of it to the limits. */
export class Findings {
  readonly variables: Variable[] = [];
  readonly models: FoundModel[] = [];
  readonly ambiguities: Ambiguity[] = [];
  private readonly names = new Set<string>();
  private readonly notes = new Set<string>();
  private readonly skipped: string[] = [];
  private unpacked = 0;
  private held = 0;

  /** A name that occurs again gets a number, so that nothing is lost. */
  add(name: string, matrix: AnyMatrix, labels: Pick<Variable, 'rowLabels' | 'columnLabels'> = {}): void {
    if (matrix.rows === 0 || matrix.cols === 0) return this.skip(name, 'empty');
    requireVariableCount(this.variables.length + 1);
    this.held += isSparse(matrix) ? 4 * matrix.cols + 12 * matrix.values.length : 8 * matrix.rows * matrix.cols;
    requireBytes('The sum of its matrices', this.held, 2 * FILE_LIMITS.bytes);
    const unique = freeName(name, this.names, (count) => `${name} (${count})`);
    this.names.add(unique);
    this.variables.push({ name: unique, matrix, ...labels });
  }

  /** @param what Such as "text" or "3 dimensions". */
  skip(name: string, what: string): void {
    this.skipped.push(`${name} (${what})`);
  }

  skipObject(name: string, className: string): void {
    const command = Object.hasOwn(OBJECT_EXPORTS, className) ? OBJECT_EXPORTS[className](name) : undefined;
    if (!command) return this.skip(name, `a MATLAB object of class ${className}; save its data as plain matrices`);
    this.warn(
      `${name} is a MATLAB object of class ${className}, which only MATLAB can open. ` +
        `There, run ${command} and save the matrices.`,
    );
  }

  warn(sentence: string): void {
    this.notes.add(sentence);
  }

  /** To be called with the declared size, before unpacking. */
  willUnpack(bytes: number): void {
    this.unpacked += bytes;
    requireBytes('Its unpacked content', this.unpacked);
  }

  get warnings(): string[] {
    return [...this.notes, ...(this.skipped.length ? [`Not read: ${listed(this.skipped)}.`] : [])];
  }
}
