/** Edits to a model. They become one revision when saved, since a change of size needs several fields to agree. */
import { call, failureOf } from '../client';
import { FormState, type Values } from '../forms/form-state.svelte';
import { session } from '../state/session.svelte';
import { workspace } from '../state/workspace.svelte';

export class ModelDraft extends FormState {
  private saved = $state.raw<Values>();
  private edits = $state.raw<Values>({});
  private revision?: number;
  saving = $state(false);

  constructor(readonly id: number) {
    super();
  }

  get values(): Values | undefined {
    return this.saved && { ...this.saved, ...this.edits };
  }

  /** The names of the edited fields. */
  get changed(): string[] {
    return Object.keys(this.edits);
  }

  /** Edits that are not saved yet stay on top of the new revision. */
  async load(revision: number): Promise<void> {
    if (revision === this.revision) return;
    this.revision = revision;
    try {
      this.saved = (await call('getModel', { id: this.id })).model;
      this.change({});
    } catch (error) {
      this.failure = failureOf(error);
    }
  }

  change(change: Values): void {
    this.edits = { ...this.edits, ...change };
    workspace.edited[this.id] = this.changed.length > 0;
    this.failure = undefined;
    this.sampleTime = this.values?.dt as number | undefined;
  }

  discard(): void {
    this.edits = {};
    this.change({});
    this.startOver();
  }

  async save(): Promise<void> {
    if (this.saving || !(await this.settle()) || this.changed.length === 0) return;
    const { fields } = session.kind(String(this.values!.kind))!;
    const labels = fields.filter(({ name }) => this.changed.includes(name)).map(({ label }) => label);
    this.saving = true;
    try {
      const model = this.values!;
      // The page then loads the new revision, as the workbench has completed it.
      await call('reviseModel', { id: this.id, model, change: `Edited ${labels.join(', ')}` });
      this.saved = model;
      this.discard();
    } catch (error) {
      this.failure = failureOf(error);
    }
    this.saving = false;
  }
}

export function draftOf(id: number): ModelDraft {
  return (workspace.drafts[id] ??= new ModelDraft(id));
}
