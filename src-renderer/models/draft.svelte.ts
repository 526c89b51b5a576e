/** Edits to a model. They become one revision when saved, since a change of size needs several fields to agree. */
import { call, failureOf } from '../client';
import { FormState, type Values } from '../forms/form-state.svelte';
import { session } from '../state/session.svelte';
import { workspace } from '../state/workspace.svelte';

export class ModelDraft extends FormState {
  private saved = $state.raw<Values>();
  private edits = $state.raw<Values>({});
  private revision?: number;
  private lastSave: Promise<unknown> = Promise.resolve();
  saving = $state(false);

  constructor(readonly id: number) {
    super();
  }

  get values(): Values | undefined {
    return this.saved && { ...this.saved, ...this.edits };
  }

  protected override get mayHoldFocus(): boolean {
    return workspace.active === this.id;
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
      const { model } = await call('getModel', { id: this.id });
      if (revision !== this.revision) return;
      this.saved = model;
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

  /** Saves the edits, after any save that is under way. Gives the cause if they cannot be saved. */
  save(): Promise<string | undefined> {
    const saved = this.lastSave.then(() => this.saveNow());
    this.lastSave = saved;
    return saved;
  }

  private async saveNow(): Promise<string | undefined> {
    if (!(await this.settle())) return this.firstFault;
    if (this.changed.length === 0 || workspace.drafts[this.id] !== this) return;
    const { edits, saved } = this;
    const model = this.values!;
    this.saving = true;
    try {
      const { fields } = session.kind(String(model.kind))!;
      const labels = fields.filter(({ name }) => name in edits).map(({ label }) => label);
      await call('reviseModel', { id: this.id, model, change: `Edited ${labels.join(', ')}` });
      // The page loads the new revision as the workbench has completed it, and may have done so already.
      if (saved === this.saved) this.saved = model;
      await this.settle();
      this.keepEditsSince(edits);
    } catch (error) {
      this.failure = failureOf(error);
      return this.failure.message;
    } finally {
      this.saving = false;
    }
  }

  /** What was typed while the save was under way stays. */
  private keepEditsSince(saved: Values): void {
    const later = Object.entries(this.edits).filter(([name, value]) => !(name in saved) || value !== saved[name]);
    if (later.length === 0 && this.firstFault === undefined) return this.discard();
    this.edits = Object.fromEntries(later);
    this.change({});
  }
}

export function draftOf(id: number): ModelDraft {
  return (workspace.drafts[id] ??= new ModelDraft(id));
}
