/** Every page that a tab can show, one entry each. Tabs, panes, the tree's icons and the palette follow from it. */
import { Box, ChartLine, FileText, Layers, type LucideIcon } from '@lucide/svelte';
import type { Component } from 'svelte';
import type { Entry } from '../../src-main/store/records';
import ComparisonPage from '../compare/ComparisonPage.svelte';
import ComparisonPane from '../compare/ComparisonPane.svelte';
import ModelPage from '../models/ModelPage.svelte';
import ModelPane from '../models/ModelPane.svelte';
import ComposerPane from '../report/ComposerPane.svelte';
import ReportPage from '../report/ReportPage.svelte';
import ResultPage from '../results/ResultPage.svelte';
import ResultPane from '../results/ResultPane.svelte';

interface Page<Props extends object> {
  icon: LucideIcon;
  iconColour?: string;
  /** What shows in the centre. */
  Main: Component<Props>;
  /** What shows on the right. */
  Pane: Component<Props>;
}

/** The page of an item of the project, whose name is the tab's. */
type ItemPage<Item extends Entry = Entry> = Page<{ entry: Item }>;

/** A page of which a project has one. */
interface SinglePage extends Page<Record<string, never>> {
  title: string;
  /** The palette's entry for it. */
  command: string;
}

const ITEM_PAGES: { [Type in Entry['type']]: ItemPage<Extract<Entry, { type: Type }>> } = {
  model: { icon: Box, iconColour: 'var(--accent)', Main: ModelPage, Pane: ModelPane },
  result: { icon: ChartLine, iconColour: 'var(--muted)', Main: ResultPage, Pane: ResultPane },
  comparison: { icon: Layers, iconColour: 'var(--muted)', Main: ComparisonPage, Pane: ComparisonPane },
};

export const pageOf = (entry: Entry): ItemPage => ITEM_PAGES[entry.type] as ItemPage;

export const SINGLE_PAGES = {
  report: { title: 'Report', command: 'Open the report', icon: FileText, Main: ReportPage, Pane: ComposerPane },
} satisfies Record<string, SinglePage>;

export type SinglePageId = keyof typeof SINGLE_PAGES;
