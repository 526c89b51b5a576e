/** Every analysis, one line each. Its code loads when it is first needed. */
import { refuse } from '../base/errors';
import { suggestion } from '../base/suggestion';
import type { Handles } from '../figures/handles';
import { kindsConvertingTo } from '../models/convert';
import type { KindName } from '../models/model';
import { describeFields, type Field } from '../values/fields';
import type { ResultFields } from '../values/result-field';
import { QUESTIONS, type Analysis, type Reference } from './analysis';

const CATALOGUE: Record<string, () => Promise<{ analysis: Analysis }>> = {
  modes: () => import('./behaviour/modes/analysis'),
  'frequency-response': () => import('./behaviour/frequency-response/analysis'),
  'time-response': () => import('./behaviour/time-response/analysis'),
  margins: () => import('./behaviour/margins/analysis'),
  'root-locus': () => import('./behaviour/root-locus/analysis'),
  norms: () => import('./behaviour/norms/analysis'),
  structure: () => import('./behaviour/structure/analysis'),
  equilibria: () => import('./behaviour/equilibria/analysis'),

  discretize: () => import('./simplify/discretize/analysis'),
  connect: () => import('./simplify/connect/analysis'),
  reduce: () => import('./simplify/reduce/analysis'),
  uncouple: () => import('./simplify/uncouple/analysis'),

  lqr: () => import('./control/lqr/analysis'),
  kalman: () => import('./control/kalman/analysis'),
  'place-poles': () => import('./control/place-poles/analysis'),
  'place-vibration-poles': () => import('./control/place-vibration-poles/analysis'),
  'finite-horizon-lqr': () => import('./control/finite-horizon-lqr/analysis'),
  'covariance-history': () => import('./control/covariance-history/analysis'),
  'output-feedback': () => import('./control/output-feedback/analysis'),

  'stability-radius': () => import('./robustness/stability-radius/analysis'),
  sweep: async () => ({ analysis: (await import('./robustness/sweep/analysis')).sweepOver(SINGLE_STUDY_IDS) }),

  correlate: () => import('./tests/correlate/analysis'),
  'update-model': () => import('./tests/update-model/analysis'),
  'identify-chain': () => import('./tests/identify-chain/analysis'),
  'fit-eigenvalues': () => import('./tests/fit-eigenvalues/analysis'),
  'find-relations': () => import('./tests/find-relations/analysis'),
  'fit-relation': () => import('./tests/fit-relation/analysis'),
  'measured-response': () => import('./tests/measured-response/analysis'),
  'measured-modes': () => import('./tests/measured-modes/analysis'),

  'inverse-toeplitz': () => import('./repeating/inverse-toeplitz/analysis'),
  'inverse-block-toeplitz': () => import('./repeating/inverse-block-toeplitz/analysis'),
  'toeplitz-eigenvalues': () => import('./repeating/toeplitz-eigenvalues/analysis'),
  'periodic-eigenvalues': () => import('./repeating/periodic-eigenvalues/analysis'),

  'solve-linear': () => import('./toolbox/solve-linear/analysis'),
  'integrate-volume': () => import('./toolbox/integrate-volume/analysis'),
  'mass-properties': () => import('./toolbox/mass-properties/analysis'),
  'solve-polynomials': () => import('./toolbox/solve-polynomials/analysis'),
  'macaulay-null-space': () => import('./toolbox/macaulay-null-space/analysis'),
  'recover-points': () => import('./toolbox/recover-points/analysis'),
  'joint-diagonalize': () => import('./toolbox/joint-diagonalize/analysis'),
};

export const ANALYSIS_IDS: readonly string[] = Object.keys(CATALOGUE);

/** Whether it has a `plan` of other studies. A host can ask this without loading any numerical code. */
export const hasParts = (id: string): boolean => id === 'sweep';

const SINGLE_STUDY_IDS = ANALYSIS_IDS.filter((id) => !hasParts(id));

export async function loadAnalysis(id: string): Promise<Analysis> {
  if (!ANALYSIS_IDS.includes(id)) {
    refuse('invalid-study', `The analysis "${id}" is unknown.${suggestion(id, ANALYSIS_IDS)}`, 'study.analysis');
  }
  return (await CATALOGUE[id]()).analysis;
}

const citationOf = (reference: Reference): string => (typeof reference === 'string' ? reference : reference.citation);

/** A declaration as plain data. */
export interface AnalysisDescription extends Pick<Analysis, 'id' | 'title' | 'purpose' | 'help' | 'frequencyRange'> {
  /** The heading under which it is offered. */
  question: string;
  /** Those that convert included. */
  kinds: KindName[];
  delays: 'exact' | 'approximated' | 'refused';
  keywords: readonly string[];
  options: Field[];
  results: ResultFields;
  handles: readonly Handles[];
  references: string[];
}

export async function describeAnalysis(id: string): Promise<AnalysisDescription> {
  const analysis = await loadAnalysis(id);
  return {
    id,
    title: analysis.title,
    purpose: analysis.purpose,
    question: QUESTIONS[analysis.question],
    kinds: kindsConvertingTo(analysis.kinds),
    delays: analysis.delays ?? 'refused',
    keywords: analysis.keywords,
    options: describeFields(analysis.options),
    results: analysis.results,
    handles: analysis.handles ?? [],
    frequencyRange: analysis.frequencyRange,
    help: analysis.help,
    references: analysis.references.map(citationOf),
  };
}

/** All of them, in the order of their questions. */
export async function listAnalyses(): Promise<AnalysisDescription[]> {
  const all = await Promise.all(ANALYSIS_IDS.map(describeAnalysis));
  return Object.values(QUESTIONS).flatMap((question) => all.filter((analysis) => analysis.question === question));
}
