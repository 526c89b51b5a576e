/**
 * The analyses that compare a model with a test. A study may leave the test out, and then compares the model with itself.
 * In the window that would be a perfect answer to a question that nobody asked.
 */
import type { Field } from '../../src-core/values/fields';
import { CallError } from '../client';
import { session } from '../state/session.svelte';
import type { Values } from './form-state.svelte';

const TEST_KIND = 'modal-data';
/** The option that may stand in for a test, where an analysis has it. */
const TYPED = 'frequencies';

const fieldsOf = (analysis: string): Field[] => session.analysis(analysis)?.options ?? [];

const testFieldOf = (analysis: string): Field | undefined =>
  fieldsOf(analysis).find(({ name, kinds }) => name === 'test' && kinds?.includes(TEST_KIND));

/** The studies among the options, such as the one that a sweep repeats. */
function studiesWithin(analysis: string, options: Values): { name: string; analysis: string; options: Values }[] {
  return fieldsOf(analysis)
    .filter(({ control, name }) => control === 'study' && options[name])
    .map(({ name }) => ({ name, options: {}, ...(options[name] as { analysis: string }) }));
}

export const mayNeedTest = (analysis: string): boolean =>
  testFieldOf(analysis) !== undefined || fieldsOf(analysis).some(({ control }) => control === 'study');

/** Suggested options, with the project's test chosen if it has only one. Modes that a result computed are no test. */
export function withOnlyTest(analysis: string, options: Values): Values {
  const field = testFieldOf(analysis);
  const tests = session.models.filter(({ kind, parent }) => kind === TEST_KIND && parent === null);
  return field && tests.length === 1 ? { [field.name]: { projectModel: tests[0].id }, ...options } : options;
}

export function requireMeasurements(analysis: string, options: Values, path: string = 'options'): void {
  for (const study of studiesWithin(analysis, options)) {
    requireMeasurements(study.analysis, study.options, `${path}.${study.name}.options`);
  }
  const field = testFieldOf(analysis);
  if (!field || (options[field.name] ?? options[TYPED])) return;
  const first = session.models.some(({ kind }) => kind === TEST_KIND) ? 'Choose' : 'Import';
  const orElse = fieldsOf(analysis).some(({ name }) => name === TYPED) ? ', or type measured frequencies' : '';
  throw new CallError({
    code: 'invalid-option',
    message: `${first} measured modes${orElse}. Without them the model would be compared with itself.`,
    field: `${path}.${field.name}`,
  });
}
