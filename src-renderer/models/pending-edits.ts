/** A run uses the models as they are on screen, and a result names a revision, so edits are saved before any run. */
import type { ModelReference } from '../../src-main/workbench/sources';
import { CallError } from '../client';
import { session } from '../state/session.svelte';
import { workspace } from '../state/workspace.svelte';

/** The project's models that options name, at any depth. */
export function modelsNamedIn(value: unknown): number[] {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [];
  const { projectModel } = value as Partial<ModelReference>;
  return typeof projectModel === 'number' ? [projectModel] : Object.values(value).flatMap(modelsNamedIn);
}

/** Saves the edits to these models. If some cannot be saved, it throws their cause, and nothing may run. */
export async function saveEdits(models: Iterable<number>): Promise<void> {
  const project = session.project?.key;
  for (const id of new Set(models)) {
    const cause = session.model(id) && (await workspace.drafts[id]?.save());
    if (session.project?.key !== project)
      throw new CallError({ code: 'cancelled', message: 'The project was closed.' });
    if (cause) {
      const message = `Nothing was run, because the edits to ${session.model(id)?.name} cannot be used. ${cause}`;
      throw new CallError({ code: 'invalid-model', message });
    }
  }
}
