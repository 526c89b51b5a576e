/** An update in words: what changed, and what is doubtful. */
import { formatNumber } from '../../../base/format';
import { indices, maxAbs } from '../../../linalg/vector';
import type { FrequencyFit } from '../../../methods/identification/updating/bounded-fit';
import { frequencyErrors } from '../../../methods/identification/updating/frequencies';
import type { StiffnessParameter } from '../../../methods/identification/updating/parameters';
import type { UpdateProblem } from '../../../methods/identification/updating/problem';
import type { Update } from '../../../methods/identification/updating/update';
import { fitWarnings } from '../shared/fit-warnings';

/** A relative change below this rounds to 0.0 %. */
const MIN_VISIBLE_CHANGE = 5e-4;
/** A sentence names only so many of the largest changes. */
const MAX_NAMED = 3;

function changeInWords({ name, subject = name, isRelative }: StiffnessParameter, value: number): string {
  if (!isRelative) return `${name} is added ${formatNumber(value, 3)} times`;
  return `${subject} is ${Math.abs(100 * value).toFixed(1)} % ${value < 0 ? 'softer' : 'stiffer'}`;
}

export function changesInWords(definitions: StiffnessParameter[], p: Float64Array): string {
  const isChanged = (j: number): boolean =>
    Math.abs(p[j]) >= (definitions[j].isRelative ? MIN_VISIBLE_CHANGE : Number.MIN_VALUE);
  const changed = indices(p.length).filter(isChanged);
  if (changed.length === 0) return 'No stiffness changes.';
  changed.sort((a, b) => Math.abs(p[b]) - Math.abs(p[a]));

  const clauses = changed.slice(0, MAX_NAMED).map((j) => changeInWords(definitions[j], p[j]));
  const restCount = p.length - clauses.length;
  if (restCount > 0) {
    const rest = restCount > 1 ? 'the others are' : 'the other is';
    clauses.push(`${rest} ${changed.length > MAX_NAMED ? 'changed less' : 'unchanged'}`);
  }
  return `${clauses.join('; ').replace(/^the /, 'The ')}.`;
}

function rivalWarning({ definitions, measured }: UpdateProblem, rival: FrequencyFit): string {
  const error = maxAbs(frequencyErrors(rival.frequencies, measured));
  return (
    `Another fit is about as good, with frequency errors of up to ${(100 * error).toFixed(2)} %. ` +
    `${changesInWords(definitions, rival.parameters)} To tell the two apart, give more modes, fewer parameters, or bounds.`
  );
}

export function updateWarnings(problem: UpdateProblem, { fit, rival, rank, atBound, negative }: Update): string[] {
  const { definitions } = problem;
  const namesAt = (places: number[]): string => places.map((j) => definitions[j].name).join(', ');
  const warnings = [...problem.warnings, ...fitWarnings(fit.converged, rank, definitions.length)];
  if (rival && rank === definitions.length) warnings.push(rivalWarning(problem, rival));
  if (atBound.length > 0) warnings.push(`At a bound, which therefore decides the answer: ${namesAt(atBound)}.`);
  if (negative.length > 0) warnings.push(`No longer positive: ${namesAt(negative)}. Give lower bounds above -1.`);
  return warnings;
}
