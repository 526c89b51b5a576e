import { modelsNamedIn, saveEdits } from '../models/pending-edits';
import type { Values } from './form-state.svelte';
import { requireMeasurements } from './measurements';

/** What precedes each run and preview that the window starts. It throws the cause if the study must not run. */
export async function beforeRun(study: { model: number; analysis: string; options: Values }): Promise<void> {
  requireMeasurements(study.analysis, study.options);
  await saveEdits([study.model, ...modelsNamedIn(study.options)]);
}
