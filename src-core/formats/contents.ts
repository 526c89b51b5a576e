/** What a file holds, as plain data. */
import type { LabelledMatrix } from '../models/import-roles';
import type { Model } from '../models/model';
import type { FormatId } from './file-formats';

/** Entries that are not finite are kept; a model refuses them. */
export interface Variable extends LabelledMatrix {
  /** A struct's field reads `sys.A`. A matrix without a name takes that of its file. */
  name: string;
}

/** A model that needs no roles assigned: measured modes, measured responses, a table of measurements. */
export interface FoundModel {
  name: string;
  model: Model;
}

/** Each is worked out from the file unless it is given. */
export interface ReadOptions {
  /** The decimal mark of a table. The other of the two then separates thousands. */
  decimal?: 'point' | 'comma';
  separator?: 'comma' | 'semicolon' | 'tab' | 'space' | 'bar';
  /** Whether a table's first row names its columns. */
  heading?: 'yes' | 'no';
  /** A name that `TextDecoder` knows, such as `windows-1251`. */
  encoding?: string;
}

/** A question that the file leaves open. Until an option settles it, the contents follow the first choice. */
export interface Ambiguity {
  option: keyof ReadOptions;
  /** Names the place and the value. */
  question: string;
  choices: { value: string; label: string }[];
}

export interface FileContents {
  /** The file's name, without its folder. */
  name: string;
  format: FormatId;
  variables: Variable[];
  models: FoundModel[];
  warnings: string[];
  ambiguities: Ambiguity[];
}

export type Progress = (fraction: number, message?: string) => void;
