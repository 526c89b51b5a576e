/** Every analysis, one line each. Its code loads when it is first needed. */
import { refuse } from '../base/errors';
import { suggestion } from '../base/suggestion';
import { kindsConvertingTo } from '../models/convert';
import type { KindName } from '../models/model';
import { describeFields, type Field } from '../values/fields';
import { QUESTIONS, type Analysis } from './analysis';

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
  sweep: () => import('./robustness/sweep/analysis'),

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

export async function loadAnalysis(id: string): Promise<Analysis> {
  if (!ANALYSIS_IDS.includes(id)) {
    refuse('invalid-study', `The analysis "${id}" is unknown.${suggestion(id, ANALYSIS_IDS)}`, 'study.analysis');
  }
  return (await CATALOGUE[id]()).analysis;
}

/** A declaration as plain data. */
export interface AnalysisDescription extends Pick<Analysis, 'id' | 'title' | 'purpose' | 'help'> {
  references: string[];
  /** The heading under which it is offered. */
  question: string;
  /** Those that convert included. */
  kinds: KindName[];
  options: Field[];
}

export async function describeAnalysis(id: string): Promise<AnalysisDescription> {
  const { title, purpose, question, kinds, options, help, references } = await loadAnalysis(id);
  return {
    id,
    title,
    purpose,
    question: QUESTIONS[question],
    kinds: kindsConvertingTo(kinds),
    options: describeFields(options),
    help,
    references: references.map((reference) => (typeof reference === 'string' ? reference : reference.citation)),
  };
}

/** All of them, in the order of their questions. */
export async function listAnalyses(): Promise<AnalysisDescription[]> {
  const all = await Promise.all(ANALYSIS_IDS.map(describeAnalysis));
  return Object.values(QUESTIONS).flatMap((question) => all.filter((analysis) => analysis.question === question));
}
