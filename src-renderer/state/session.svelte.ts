/** The window's mirror of the workbench's state. */
import { MediaQuery } from 'svelte/reactivity';
import type { AnalysisDescription } from '../../src-core/analyses/catalogue';
import type { KindDescription } from '../../src-core/models/model';
import type { Job } from '../../src-main/jobs/job-list';
import type { Entry, ModelEntry, ResultEntry } from '../../src-main/store/records';
import type { OutputOf } from '../../src-main/workbench/api';
import type { Preferences } from '../../src-main/workbench/settings';
import type { State } from '../../src-main/workbench/workbench';
import { call } from '../client';
import { attempt } from './notices.svelte';

const systemIsDark = new MediaQuery('prefers-color-scheme: dark');

class Session {
  /** Set before anything but the empty frame is shown. */
  state = $state.raw<State>()!;
  catalogue = $state.raw<OutputOf<'getCatalogue'>>();
  jobs = $state.raw<Job[]>([]);
  connected = $state(true);

  readonly project = $derived(this.state?.project);
  readonly models = $derived(this.project?.models ?? []);
  readonly results = $derived(this.project?.results ?? []);
  readonly comparisons = $derived(this.project?.comparisons ?? []);
  readonly entries: Entry[] = $derived([...this.models, ...this.results, ...this.comparisons]);
  readonly frequencyUnit = $derived(this.state?.preferences.frequencyUnit ?? 'rad/s');
  readonly theme: 'light' | 'dark' = $derived.by(() => {
    const chosen = this.state?.preferences.theme ?? 'system';
    if (chosen !== 'system') return chosen;
    return systemIsDark.current ? 'dark' : 'light';
  });
  private readonly byId: Record<number, Entry | undefined> = $derived(
    Object.fromEntries(this.entries.map((entry) => [entry.id, entry])),
  );

  entry(id: number): Entry | undefined {
    return this.byId[id];
  }

  model(id: number): ModelEntry | undefined {
    const entry = this.byId[id];
    return entry?.type === 'model' ? entry : undefined;
  }

  result(id: number): ResultEntry | undefined {
    const entry = this.byId[id];
    return entry?.type === 'result' ? entry : undefined;
  }

  analysis(id: string): AnalysisDescription | undefined {
    return this.catalogue?.analyses.find((analysis) => analysis.id === id);
  }

  kind(name: string): KindDescription | undefined {
    return this.catalogue?.kinds.find(({ kind }) => kind === name);
  }

  analysesFor({ kind }: ModelEntry): AnalysisDescription[] {
    return this.catalogue?.analyses.filter(({ kinds }) => kinds.includes(kind)) ?? [];
  }

  /** A result's name says little without its model's. */
  fullName(entry: Entry): string {
    return entry.type === 'result' ? `${entry.name} · ${this.model(entry.model)?.name}` : entry.name;
  }

  /** @param remember False while a pane is still being dragged. */
  prefer(change: Partial<Preferences>, remember: boolean = true): void {
    this.state = { ...this.state, preferences: { ...this.state.preferences, ...change } };
    if (remember) void attempt(() => call('setPreferences', change));
  }
}

export const session = new Session();
