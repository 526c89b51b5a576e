/** A report as plain data. */
import type { Check } from '../analyses/analysis';
import type { FigureSettings, FrequencyUnit } from '../figures/settings';
import type { View } from '../figures/view';
import type { Model } from '../models/model';

export interface TextSection {
  type: 'text';
  heading?: string;
  /** Paragraphs parted by empty lines. Lines that begin with "- " make a list, and $…$ is a TeX formula. */
  text: string;
}

export interface ModelSection {
  type: 'model';
  name: string;
  model: Model;
  revision?: number;
  /** Such as the result that it was derived from. */
  origin?: string;
  notes?: string;
  stale?: boolean;
}

/** Which parts of a view go into the report. */
export interface Selection {
  /** Ids; all of them if absent. */
  figures?: string[];
  tables?: string[];
  /** Indices into a plot's channels. By default all of up to four, and otherwise the first. */
  channels?: number[];
  /** Indices into the modes of a figure of shapes. By default the first six. */
  modes?: number[];
  vibration?: FigureSettings['vibration'];
}

export interface ResultSection extends Selection {
  type: 'result';
  name: string;
  view: View;
  checks: Check[];
  warnings: string[];
  notes?: string;
  /** Its model has changed since it was computed. */
  stale?: boolean;
  /** The analysis's id, which also gives its title and references. */
  analysis: string;
  /** The model that it was computed from. It is summarised, unless a section of its own does that. */
  model: Omit<ModelSection, 'type'>;
  /** As the study gave them, in memory or in their JSON form. */
  options: object;
  seed?: number;
  method?: string | null;
  backend?: string;
  /** Polewright's version. */
  version?: string;
  seconds?: number;
  /** An ISO date and time. */
  finished?: string;
}

export interface ComparisonSection extends Selection {
  type: 'comparison';
  name: string;
  results: { name: string; view: View; stale?: boolean; warnings?: string[] }[];
  /** What gave the results, for the models' summaries and the appendix. */
  studies?: ResultSection[];
  notes?: string;
}

export type Section = TextSection | ModelSection | ResultSection | ComparisonSection;

export interface Report {
  title: string;
  author?: string;
  /** Shown as given. */
  date?: string;
  /** A picture as a `data:image/…;base64,` address: PNG, JPEG, WebP or GIF. */
  logo?: string;
  frequencyUnit?: FrequencyUnit;
  /** Default A4. */
  paper?: 'A4' | 'Letter';
  sections: Section[];
}
