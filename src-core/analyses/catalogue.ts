/** Every analysis, one line each. Its code loads when it is first needed. */
import { refuse } from '../errors';
import { kindsConvertingTo } from '../models/convert';
import type { KindName } from '../models/model';
import { describeFields, type Field } from '../values/fields';
import { suggestion } from '../values/parse';
import { QUESTIONS, type Analysis } from './analysis';

const CATALOGUE: Record<string, () => Promise<{ analysis: Analysis }>> = {
  // Response
  modes: () => import('./response/modes/analysis'),
  'frequency-response': () => import('./response/frequency-response/analysis'),
  'time-response': () => import('./response/time-response/analysis'),
  margins: () => import('./response/margins/analysis'),
  'root-locus': () => import('./response/root-locus/analysis'),
  norms: () => import('./response/norms/analysis'),
  structure: () => import('./response/structure/analysis'),
  discretize: () => import('./response/discretize/analysis'),
  connect: () => import('./response/connect/analysis'),
  lqr: () => import('./response/lqr/analysis'),
  kalman: () => import('./response/kalman/analysis'),

  // Placement
  'place-poles': () => import('./placement/place-poles/analysis'),
  'place-vibration-poles': () => import('./placement/place-vibration-poles/analysis'),

  // Reduction
  reduce: () => import('./reduction/reduce/analysis'),
  uncouple: () => import('./reduction/uncouple/analysis'),
  'finite-horizon-lqr': () => import('./reduction/horizon/regulator'),
  'covariance-history': () => import('./reduction/horizon/covariance'),
  'stability-radius': () => import('./reduction/stability-radius/analysis'),

  // Inverse problems
  correlate: () => import('./inverse/correlate/analysis'),
  'update-model': () => import('./inverse/update-model/analysis'),
  'identify-chain': () => import('./inverse/identify-chain/analysis'),
  'fit-eigenvalues': () => import('./inverse/fit-eigenvalues/analysis'),
  'inverse-toeplitz': () => import('./inverse/toeplitz/analysis'),
  'inverse-block-toeplitz': () => import('./inverse/toeplitz/block-analysis'),

  // Structured problems
  'toeplitz-eigenvalues': () => import('./structured/toeplitz-eigenvalues/analysis'),
  'periodic-eigenvalues': () => import('./structured/periodic-eigenvalues/analysis'),
  'solve-linear': () => import('./structured/solve-linear/analysis'),
  'integrate-volume': () => import('./structured/solids/integrate-volume'),
  'mass-properties': () => import('./structured/solids/mass-properties'),

  // Polynomial systems
  'solve-polynomials': () => import('./polynomials/solve-polynomials/analysis'),
  'macaulay-null-space': () => import('./polynomials/macaulay-null-space/analysis'),
  equilibria: () => import('./polynomials/equilibria/analysis'),
  'output-feedback': () => import('./polynomials/output-feedback/analysis'),

  // Relations
  'find-relations': () => import('./relations/find-relations/analysis'),
  'fit-relation': () => import('./relations/fit-relation/analysis'),
  'recover-points': () => import('./relations/recover-points/analysis'),
  'joint-diagonalize': () => import('./relations/joint-diagonalize/analysis'),

  // Measurements
  'measured-response': () => import('./measured/measured-response/analysis'),
  'measured-modes': () => import('./measured/measured-modes/analysis'),

  // Studies of studies
  sweep: () => import('./sweep/analysis'),
};

export const ANALYSIS_IDS: readonly string[] = Object.keys(CATALOGUE);

export async function loadAnalysis(id: string): Promise<Analysis> {
  if (!ANALYSIS_IDS.includes(id)) {
    refuse('invalid-study', `The analysis "${id}" is unknown.${suggestion(id, ANALYSIS_IDS)}`, 'study.analysis');
  }
  return (await CATALOGUE[id]()).analysis;
}

/** A declaration as plain data. */
export interface AnalysisDescription extends Pick<Analysis, 'id' | 'title' | 'purpose' | 'help' | 'references'> {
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
    references,
  };
}

/** All of them, in the order of their questions. */
export async function listAnalyses(): Promise<AnalysisDescription[]> {
  const all = await Promise.all(ANALYSIS_IDS.map(describeAnalysis));
  return Object.values(QUESTIONS).flatMap((question) => all.filter((analysis) => analysis.question === question));
}
