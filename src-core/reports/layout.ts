/** From a report to its blocks: the order, the wording and the numbers of sections, figures and tables. */
import { createHash } from 'node:crypto';
import type { Check } from '../analyses/analysis';
import { ANALYSIS_IDS, describeAnalysis } from '../analyses/catalogue';
import { formatNumber } from '../base/format';
import { compareResults } from '../figures/comparison';
import { NOT_CHECKED, NOT_CHECKED_REASON } from '../figures/evidence-words';
import { drawModel } from '../figures/model-drawing';
import type { Figure, Table } from '../figures/view';
import { encodeBinary } from '../values/binary';
import { studyBlocks } from './appendix';
import type { Block, Heading, Layout, TableBlock } from './blocks';
import type { ComparisonSection, ModelSection, Report, ResultSection, Selection } from './document';
import { readLogo } from './logo';
import { kindTitleOf, modelValues } from './model-summary';
import { figureBlocks } from './pictures';
import { proseBlocks } from './prose';
import { checksBlock, tableBlocks, valuesBlock } from './tables';

const STALE = 'has changed since this was computed. Run it again before relying on it.';

class Composer {
  readonly blocks: Block[] = [];
  readonly references: string[] = [];
  private readonly counts = { section: 0, figure: 0, table: 0 };

  constructor(private readonly report: Report) {}

  heading(text: string, level: Heading['level'] = 1): void {
    this.blocks.push({ type: 'heading', level, text, anchor: `part-${this.blocks.length}` });
  }

  /** Returns its number. */
  section(name: string, stale?: boolean): number {
    this.heading(`${++this.counts.section}\u2002${name}${stale ? ' (stale)' : ''}`);
    return this.counts.section;
  }

  private notice(label: string, text: string): void {
    this.blocks.push({ type: 'notice', label, text });
  }

  private doubtsOfChecks(checks: Check[], owner: string = ''): void {
    if (checks.length === 0) this.notice(NOT_CHECKED, `${owner}${NOT_CHECKED_REASON}`);
    const failed = checks.filter(({ verdict }) => verdict !== 'pass').map(({ name }) => name);
    if (failed.length > 0) this.notice('Checks not passed', `${owner}${failed.join('; ')}.`);
  }

  private figures(figures: Figure[], selection: Selection): void {
    for (const figure of figures.filter(({ id }) => selection.figures?.includes(id) ?? true)) {
      for (const block of figureBlocks(figure, selection, this.report.frequencyUnit))
        this.blocks.push({ ...block, label: `Figure ${++this.counts.figure}.` });
    }
  }

  private numbered(title: string, parts: TableBlock[]): void {
    const label = `Table ${++this.counts.table}.`;
    this.blocks.push(...parts.map((part, k) => ({ ...part, label, caption: k === 0 ? title : `${title}, continued` })));
  }

  private table(table: Table): void {
    if (table.rows.length > 0 && table.columns.length > 0)
      this.numbered(table.title, tableBlocks(table, this.report.frequencyUnit));
  }

  model(section: Omit<ModelSection, 'type'>): void {
    if (section.stale) this.notice('Stale', `A model that it was derived from ${STALE}`);
    this.blocks.push(...proseBlocks(section.notes), valuesBlock(modelValues(section), this.report.frequencyUnit));
    const drawing = drawModel(section.model);
    if (drawing) this.figures([drawing], {});
  }

  async result(section: ResultSection): Promise<void> {
    const { view, checks, warnings } = section;
    if (section.stale) this.notice('Stale', `The model ${STALE}`);
    this.blocks.push({ type: 'paragraph', content: [view.summary], tone: 'lead' });
    for (const warning of warnings) this.notice('Warning', warning);
    this.doubtsOfChecks(checks);
    this.blocks.push(...proseBlocks(section.notes));
    if (view.values.length > 0) this.blocks.push(valuesBlock(view.values, this.report.frequencyUnit));
    this.figures(view.figures, section);
    for (const table of view.tables) if (section.tables?.includes(table.id) ?? true) this.table(table);
    if (checks.length > 0) this.numbered('Checks, computed from the answer', [checksBlock(checks)]);
    this.blocks.push({ type: 'paragraph', content: [await this.provenance(section)], tone: 'faint' });
  }

  private async provenance({
    analysis: id,
    model,
    method,
    backend,
    version,
    seconds,
    finished,
  }: ResultSection): Promise<string> {
    // A project from a later release may hold a result of an analysis that this one lacks.
    const { title, references } = ANALYSIS_IDS.includes(id)
      ? await describeAnalysis(id)
      : { title: id, references: [] };
    for (const reference of references) if (!this.references.includes(reference)) this.references.push(reference);
    const cited = references.map((reference) => this.references.indexOf(reference) + 1).sort((a, b) => a - b);
    return [
      `Analysis: ${title}${cited.length > 0 ? ` [${cited.join(', ')}]` : ''}`,
      method && `method: ${method}`,
      `model: ${model.name}${model.revision === undefined ? '' : `, revision ${model.revision}`}`,
      version && `Polewright ${version}`,
      backend && `LAPACK: ${backend}`,
      seconds !== undefined && `${formatNumber(Math.max(seconds, 0.001), 2)}\u00a0s`,
      finished?.replace(/T(\d\d:\d\d).*Z$/, ' $1 UTC'),
    ]
      .filter(Boolean)
      .join(' · ');
  }

  async comparison(section: ComparisonSection): Promise<void> {
    const { results } = section;
    for (const { name, stale, warnings = [] } of results) {
      if (stale) this.notice('Stale', `The model of "${name}" ${STALE}`);
      for (const warning of warnings) this.notice('Warning', `${name}: ${warning}`);
    }
    for (const { name, checks } of section.studies ?? []) this.doubtsOfChecks(checks, `${name}: `);
    this.blocks.push(
      { type: 'list', items: results.map(({ name, view }) => [`${name}: ${view.summary}`]) },
      ...proseBlocks(section.notes),
    );
    const { figures, tables } = compareResults(results);
    if (figures.length === 0)
      this.blocks.push({ type: 'paragraph', content: ['These results have no figure in common.'] });
    this.figures(figures, section);
    for (const table of tables) this.table(table);
    for (const study of section.studies ?? [])
      this.blocks.push({ type: 'paragraph', content: [await this.provenance(study)], tone: 'faint' });
  }
}

/** Two models may share a name, so their contents count too. */
const keyOf = ({ name, revision, model }: Omit<ModelSection, 'type'>): string =>
  createHash('sha256')
    .update(encodeBinary([name, revision, model]))
    .digest('hex');

export async function layOutReport(report: Report): Promise<Layout> {
  const composer = new Composer(report);
  const studies: [number, ResultSection][] = [];
  for (const section of report.sections) {
    if (section.type === 'text') {
      if (section.heading) composer.section(section.heading);
      composer.blocks.push(...proseBlocks(section.text));
    } else if (section.type === 'model') {
      composer.section(section.name, section.stale);
      composer.model(section);
    } else if (section.type === 'result') {
      studies.push([composer.section(section.name, section.stale), section]);
      await composer.result(section);
    } else {
      const number = composer.section(
        section.name,
        section.results.some(({ stale }) => stale),
      );
      await composer.comparison(section);
      const given = [
        ...report.sections.filter((other) => other.type === 'result'),
        ...studies.map(([, study]) => study),
      ];
      for (const study of section.studies ?? [])
        if (!given.some(({ name, finished }) => name === study.name && finished === study.finished))
          studies.push([number, study]);
    }
  }

  const described = new Set(report.sections.flatMap((section) => (section.type === 'model' ? keyOf(section) : [])));
  const models = new Map(
    studies.map(([, { model }]) => [keyOf(model), model] as const).filter(([key]) => !described.has(key)),
  );
  const heading = models.size > 1 ? 'Models' : 'Model';
  if (models.size > 0) composer.section(described.size > 0 ? 'Further models' : heading);
  for (const model of models.values()) {
    composer.heading(model.name || kindTitleOf(model.model), 2);
    composer.model(model);
  }
  if (composer.references.length > 0) composer.heading('References');
  composer.references.forEach((reference, k) =>
    composer.blocks.push({ type: 'paragraph', content: [`[${k + 1}]\u2002${reference}`] }),
  );
  if (studies.length > 0) composer.heading('Appendix: running the studies again');
  const printedIn = new Map<string, string>();
  for (const [number, section] of studies) {
    const heading = `Section ${number}: ${section.name}`;
    const key = keyOf(section.model);
    composer.heading(heading, 2);
    composer.blocks.push(...studyBlocks(section, printedIn.get(key)));
    if (!printedIn.has(key)) printedIn.set(key, heading);
  }

  const { title, author, date, logo, paper = 'A4' } = report;
  return {
    title: title.trim() || 'Report',
    author,
    byline: [author, date].filter(Boolean).join(' · '),
    logo: logo ? await readLogo(logo) : undefined,
    paper,
    contents: composer.blocks.filter((block): block is Heading => block.type === 'heading' && block.level === 1),
    blocks: composer.blocks,
  };
}
