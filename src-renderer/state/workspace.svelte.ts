/** What is open in the window: tabs, the dialog, and work that has not been saved. */
import type { StudyForm } from '../forms/study-form.svelte';
import type { SinglePageId } from '../frame/pages';
import type { ModelDraft } from '../models/draft.svelte';
import type { Choice } from './actions';
import { session } from './session.svelte';

/** The id of an item of the project, or of a page such as the report. */
export type Tab = number | SinglePageId;

export type Dialog =
  | { type: 'new-project' | 'open-project' | 'new-model' | 'palette' }
  | { type: 'import'; files: File[] }
  | { type: 'rename' | 'compare'; id: number }
  | { type: 'pick'; title: string; choices: Choice[] }
  | { type: 'help'; topic?: string };

/** Each holds its figures' data in memory. The one that was seen longest ago makes room. */
const MAX_TABS = 40;

class Workspace {
  dialog = $state.raw<Dialog>();
  /** The form that the right pane shows for a model, in place of the list of analyses. */
  newStudy = $state.raw<StudyForm>();
  /** Edits to models, and to results' options, outlive a change of tab. */
  drafts: Record<number, ModelDraft> = {};
  forms: Record<number, StudyForm> = {};
  /** By model: whether its draft holds edits. */
  edited = $state<Record<number, boolean>>({});
  private opened = $state.raw<Tab[]>([]);
  /** The latest first. */
  private visited = $state.raw<Tab[]>([]);
  /** Counts the user's choices of what to see. */
  private choices = 0;

  readonly tabs = $derived(this.opened.filter((tab) => typeof tab === 'string' || session.entry(tab)));
  readonly active = $derived(this.visited.find((tab) => this.tabs.includes(tab)));
  readonly entry = $derived(typeof this.active === 'number' ? session.entry(this.active) : undefined);
  /** The model in view, or that of the result in view. */
  readonly model = $derived(
    this.entry?.type === 'result' ? session.model(this.entry.model) : this.entry && session.model(this.entry.id),
  );

  /**
   * Call this as the user asks for something that a reply will show. What it returns tells whether they still wait for
   * it: they have chosen no page, opened or closed no dialog, and asked for nothing else since.
   */
  awaitReply(): () => boolean {
    const choice = ++this.choices;
    const { dialog } = this;
    return () => choice === this.choices && dialog === this.dialog;
  }

  open(tab: Tab): void {
    this.choices++;
    if (!this.opened.includes(tab)) this.opened = [...this.opened, tab];
    this.visited = [tab, ...this.visited.filter((other) => other !== tab)];
    for (const oldest of this.visited.slice(MAX_TABS)) if (!this.isEdited(oldest)) this.close(oldest);
  }

  close(tab: Tab): void {
    if (tab === this.active) this.choices++;
    if (typeof tab === 'number') delete this.forms[tab];
    if (typeof tab === 'number' && !this.isEdited(tab)) delete this.drafts[tab];
    this.opened = this.opened.filter((other) => other !== tab);
    this.visited = this.visited.filter((other) => other !== tab);
  }

  closeOthers(): void {
    for (const tab of this.tabs) if (tab !== this.active && !this.isEdited(tab)) this.close(tab);
  }

  /** Goes to the next tab, or with -1 to the one before. */
  cycle(step: 1 | -1): void {
    if (this.active !== undefined) this.open(this.tabs.at((this.tabs.indexOf(this.active) + step) % this.tabs.length)!);
  }

  isEdited(tab: Tab): boolean {
    return typeof tab === 'number' && Boolean(session.model(tab) && this.edited[tab]);
  }

  /** For another project. */
  reset(): void {
    this.opened = [];
    this.visited = [];
    this.drafts = {};
    this.forms = {};
    this.newStudy = undefined;
    this.edited = {};
    this.choices++;
    const first = session.results[0] ?? session.models[0];
    if (first) this.open(first.id);
  }
}

export const workspace = new Workspace();
