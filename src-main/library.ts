/** What `import 'polewright'` gives. Values have the JSON forms of the command line; a refusal is an Error with a `code`. */
import * as catalogue from '../src-core/analyses/catalogue';
import * as studies from '../src-core/analyses/study';
import { readOptionsSchema, resolveReferences } from '../src-core/formats/study-file';
import { parseValue } from '../src-core/values/parse';

export type Json = null | boolean | number | string | Json[] | { [name: string]: Json };

export interface Study {
  analysis: string;
  model: object;
  options?: object;
  seed?: number;
  title?: string;
}

export interface Check {
  name: string;
  /** Text if it is not finite. */
  value: number | string;
  limit: number | string;
  verdict: 'pass' | 'warn';
  sentence: string;
}

export type Result = { checks: Check[]; warnings: string[] } & Record<string, Json>;

/** The `options` and the result `fields` of each analysis, by its id. The build fills it from their declarations. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the generated declarations merge into it
export interface AnalysisTypes {}

export type AnalysisId = keyof AnalysisTypes;
export type OptionsOf<Id extends AnalysisId> = AnalysisTypes[Id]['options'];
export type FieldsOf<Id extends AnalysisId> = AnalysisTypes[Id]['fields'];
export type ResultOf<Id extends AnalysisId> = FieldsOf<Id> & Result;

export interface StudyOf<Id extends AnalysisId> extends Omit<Study, 'analysis' | 'options'> {
  analysis: Id;
  options?: OptionsOf<Id>;
}

export interface RunSettings {
  /** Where the study's file references start; the working folder by default. */
  folder?: string;
  progress?: (fraction: number, message?: string) => void;
}

/** Runs on the calling thread. */
export function runStudy<Id extends AnalysisId>(study: StudyOf<Id>, settings?: RunSettings): Promise<ResultOf<Id>>;
export function runStudy(study: Study, settings?: RunSettings): Promise<Result>;
export async function runStudy(study: Study, { folder = '.', progress }: RunSettings = {}): Promise<Result> {
  const resolved = await resolveReferences(study, folder);
  const result = studies.resultToJson(await studies.runStudy(resolved.study, progress)) as Result;
  return Object.assign(result, { warnings: [...resolved.warnings, ...result.warnings] });
}

export interface ReadOptions {
  decimal?: 'point' | 'comma';
  separator?: 'comma' | 'semicolon' | 'tab' | 'space' | 'bar';
  heading?: 'yes' | 'no';
  encoding?: string;
}

export interface FileContents {
  format: string;
  variables: Record<string, Json>;
  labels: Record<string, Json>;
  models: Record<string, Record<string, Json>>;
  warnings: string[];
}

/** An ambiguous table is refused until `options` settle it. */
export async function readFile(path: string, options: ReadOptions = {}): Promise<FileContents> {
  const read = await import('../src-core/formats/read');
  const contents = await read.readFile(path, parseValue(readOptionsSchema, options, 'options'));
  return read.contentsToJson(read.requireSettled(contents)) as unknown as FileContents;
}

export interface AnalysisSummary {
  id: string;
  title: string;
  purpose: string;
  /** The kinds of model that it takes. */
  kinds: string[];
  options: { name: string; label: string; help?: string; required: boolean }[];
}

export function listAnalyses(): Promise<AnalysisSummary[]> {
  return catalogue.listAnalyses();
}
