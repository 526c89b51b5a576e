/** What a project holds, as plain data. */
import type { Check, DerivedModel } from '../../src-core/analyses/analysis';
import type { View } from '../../src-core/figures/view';
import type { KindName, Model } from '../../src-core/models/model';

export interface Item {
  /** Unique among the models, results and comparisons of a project, and never used again. */
  id: number;
  name: string;
  tags: string[];
  notes: string;
  created: string;
}

export interface ModelEntry extends Item {
  type: 'model';
  kind: KindName;
  summary: string;
  revision: number;
  /** The result that made it, and which of that result's derived models it is. */
  parent: number | null;
  derivedIndex: number | null;
  /** Its parent result is stale. */
  stale: boolean;
}

export interface Provenance {
  analysis: string;
  seed: number;
  method: string | null;
  backend: string;
  version: string;
  seconds: number;
  finished: string;
}

export interface ResultEntry extends Item, Provenance {
  type: 'result';
  model: number;
  revision: number;
  /** Further models that its options name. */
  inputs: ModelRevision[];
  summary: string;
  /** It has a warning, or a check that did not pass. */
  doubtful: boolean;
  /** It has at least one check. */
  checked: boolean;
  /** The ids of its plots: results that share one can be overlaid. */
  figures: string[];
  /** A model that it came from has changed since, or is stale itself. */
  stale: boolean;
}

export interface ComparisonEntry extends Item {
  type: 'comparison';
  results: number[];
}

export type Entry = ModelEntry | ResultEntry | ComparisonEntry;

export interface Contents {
  models: ModelEntry[];
  results: ResultEntry[];
  comparisons: ComparisonEntry[];
}

export interface ModelRevision {
  model: number;
  revision: number;
}

export interface Revision {
  number: number;
  summary: string;
  /** How it came about, such as "Edited A". */
  change: string;
  created: string;
}

/** A matrix or list among the fields of a model or result, which a form can take. */
export interface Variable {
  name: string;
  rows: number;
  cols: number;
}

/** A model that has been validated. */
export interface CheckedModel {
  model: Model;
  summary: string;
  variables: Variable[];
}

export interface Evidence {
  checks: Check[];
  warnings: string[];
  derivedModels: { name: string; summary: string }[];
}

export interface ResultParts {
  options: Record<string, unknown>;
  fields: object;
  evidence: Evidence;
  view: View;
  derivedModels: (DerivedModel & CheckedModel)[];
}

/** All that one run leaves behind. */
export interface Run extends Provenance, ResultParts {
  variables: Variable[];
}
