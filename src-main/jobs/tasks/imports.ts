/** From files and typed text to models and values. */
import { Refusal, toFailure, type Failure } from '../../../src-core/base/errors';
import { assembleModel, coordinatesOf } from '../../../src-core/formats/assemble';
import { type FileContents, type ReadOptions } from '../../../src-core/formats/contents';
import { formatOf } from '../../../src-core/formats/file-formats';
import { readBytes } from '../../../src-core/formats/read';
import * as roles from '../../../src-core/formats/roles';
import { parseTypedMatrix, type TypedMatrix } from '../../../src-core/formats/typed-text';
import { summarizeVariable, type VariableSummary } from '../../../src-core/formats/variable-summary';
import { summarizeModel, type KindName } from '../../../src-core/models/model';
import type { CheckedModel } from '../../store/records';
import type { Progress } from '../tasks';
import { describeModel } from './models';

/** A file without its numbers. */
export interface FileSummary extends Pick<FileContents, 'name' | 'warnings' | 'ambiguities'> {
  format: string;
  /** Its separator, decimal mark, heading and encoding can be chosen. */
  isTable: boolean;
  variables: VariableSummary[];
  models: { name: string; kind: KindName; summary: string }[];
}

export async function readFile(
  { name, bytes, options }: { name: string; bytes: Uint8Array; options: ReadOptions },
  progress: Progress,
): Promise<{ contents: FileContents; summary: FileSummary }> {
  const contents = await readBytes(bytes, name, options, progress);
  const summary = {
    ...contents,
    format: formatOf(contents.format).name,
    isTable: contents.format === 'table',
    variables: contents.variables.map(summarizeVariable),
    models: contents.models.map(({ name, model }) => ({ name, kind: model.kind, summary: summarizeModel(model) })),
  };
  return { contents, summary };
}

export function readTyped({ text }: { text: string }): TypedMatrix {
  return parseTypedMatrix(text);
}

export function guessImport({ files, kind }: { files: FileContents[]; kind?: KindName }): roles.ImportPlan[] {
  return kind ? [roles.guessRoles(files, kind)] : roles.guessPlans(files);
}

type PlannedImport = { files: FileContents[]; plan: roles.ImportPlan };

export interface ImportCheck {
  /** What inputs and outputs can be picked from. */
  coordinates: string[];
  summary?: string;
  warnings: string[];
  failure?: Failure;
}

export function checkImport({ files, plan }: PlannedImport): ImportCheck {
  let coordinates: string[] = [];
  try {
    coordinates = coordinatesOf(files, plan);
    const { model, warnings } = assembleModel(files, plan);
    return { coordinates, summary: summarizeModel(model), warnings };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { coordinates, warnings: [], failure: toFailure(error) };
  }
}

export function assembleImport({ files, plan }: PlannedImport): CheckedModel {
  return describeModel(assembleModel(files, plan).model);
}
