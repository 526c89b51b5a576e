/** The project's report as it is being composed. Every change is saved at once. */
import type { Composition } from '../../src-main/workbench/composition';
import { call } from '../client';
import { attempt, notices } from '../state/notices.svelte';
import { session } from '../state/session.svelte';
import { workspace } from '../state/workspace.svelte';

export type Section = Composition['sections'][number];
export type ItemSection = Extract<Section, { type: 'item' }>;

class Composer {
  composition = $state.raw<Composition>();

  /** A deleted item's section is hidden, and comes back if the deletion is undone. */
  readonly sections = $derived(
    (this.composition?.sections ?? []).filter((section) => section.type === 'text' || session.entry(section.id)),
  );
  readonly itemCount = $derived(this.sections.filter(({ type }) => type === 'item').length);

  async reset(): Promise<void> {
    this.composition = undefined;
    const project = session.project?.key;
    if (project === undefined) return;
    const composition = await attempt(() => call('getReport', {}));
    if (session.project?.key === project) this.composition = composition;
  }

  includes(id: number): boolean {
    return this.sections.some((section) => section.type === 'item' && section.id === id);
  }

  change(change: Partial<Composition>): void {
    const before = this.composition;
    if (!before) return;
    const composition = { frequencyUnit: session.frequencyUnit, ...before, ...change };
    this.composition = composition;
    void attempt(() =>
      call('setReport', composition).catch((error: unknown) => {
        if (this.composition === composition) this.composition = before;
        throw error;
      }),
    );
  }

  append(...sections: Section[]): void {
    this.change({ sections: [...(this.composition?.sections ?? []), ...sections] });
  }

  add(id: number): void {
    if (!this.includes(id)) this.append({ type: 'item', id });
    if (workspace.active === 'report') return;
    notices.show({ text: 'Added to the report.', action: { label: 'Show', run: () => workspace.open('report') } });
  }

  addEverything(): void {
    const missing = [...session.results, ...session.comparisons].filter(({ id }) => !this.includes(id));
    this.append(...missing.map(({ id }): Section => ({ type: 'item', id })));
  }

  /** Without `next`, the section goes. */
  replace(section: Section, next?: Section): void {
    this.change({
      sections: this.composition!.sections.flatMap((other) => (other === section ? (next ?? []) : other)),
    });
  }

  /** Puts a section where another is. */
  move(section: Section, target: Section): void {
    const { sections } = this.composition!;
    this.change({
      sections: sections.filter((other) => other !== section).toSpliced(sections.indexOf(target), 0, section),
    });
  }
}

export const composer = new Composer();
