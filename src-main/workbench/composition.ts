/** The report as the user composed it, which the project stores, and the document that it stands for. */
import * as z from 'zod';
import { legendNames } from '../../src-core/figures/comparison';
import type { ModelSection, Report, ResultSection, Section } from '../../src-core/reports/document';
import type { Connection } from '../store/connection';
import { listContents } from '../store/contents';
import { readModel } from '../store/models';
import { refuseDamaged } from '../store/project-file';
import type { Contents, Entry, ModelEntry, ResultEntry } from '../store/records';
import { readResultPart } from '../store/results';
import { projectName } from './file-names';
import { findEntry } from './items';
import { studyOf } from './sources';

const DOCUMENT = 'report';
const line = z.string().max(300);
const places = z.array(z.number().int().nonnegative()).optional();

export const compositionSchema = z.object({
  title: line,
  author: line.optional(),
  /** The day of the export, if absent. */
  date: line.optional(),
  logo: z.string().max(15_000_000).optional(),
  paper: z.enum(['A4', 'Letter']).optional(),
  frequencyUnit: z.enum(['rad/s', 'Hz']).optional(),
  sections: z.array(
    z.discriminatedUnion('type', [
      z.object({ type: z.literal('text'), heading: line.optional(), text: z.string().max(100_000) }),
      z.object({
        type: z.literal('item'),
        id: z.number().int(),
        /** What to show of it; absent, the report's own choice. */
        figures: z.array(z.string()).optional(),
        tables: z.array(z.string()).optional(),
        channels: places,
        modes: places,
      }),
    ]),
  ),
});
export type Composition = z.output<typeof compositionSchema>;

export function readComposition(file: Connection): Composition {
  const stored = file.readDocument(DOCUMENT) ?? { title: projectName(file.path), sections: [] };
  return compositionSchema.safeParse(stored).data ?? refuseDamaged(file.path, 'its report cannot be read');
}

export function writeComposition(file: Connection, composition: Composition): void {
  file.writeDocument(DOCUMENT, composition);
}

export const today = (): string => new Date().toLocaleDateString('en-GB', { dateStyle: 'long' });

function modelPart(
  file: Connection,
  contents: Contents,
  entry: ModelEntry,
  number: number,
): Omit<ModelSection, 'type'> {
  const parent = contents.results.find(({ id }) => id === entry.parent);
  const origin = parent && `${parent.name} of ${findEntry(contents.models, parent.model).name}`;
  const { model, revision } = readModel(file, entry.id, number);
  return { name: entry.name, model, revision, origin, notes: entry.notes, stale: entry.stale };
}

function resultSection(file: Connection, contents: Contents, entry: ResultEntry): ResultSection {
  const model = modelPart(file, contents, findEntry(contents.models, entry.model), entry.revision);
  const { checks, warnings } = readResultPart(file, entry.id, 'evidence');
  const name = contents.models.length > 1 ? `${entry.name}: ${model.name}` : entry.name;
  const view = readResultPart(file, entry.id, 'view');
  return { ...entry, name, model, checks, warnings, view, options: studyOf(file, entry).options };
}

function sectionOf(file: Connection, contents: Contents, entry: Entry): Section {
  if (entry.type === 'model') return { type: 'model', ...modelPart(file, contents, entry, entry.revision) };
  if (entry.type === 'result') return resultSection(file, contents, entry);
  const members = entry.results.map((id) => findEntry(contents.results, id));
  const studies = members.map((member) => resultSection(file, contents, member));
  const names = legendNames(
    studies.map(({ model, view }, k) => ({ name: members[k].name, modelName: model.name, view })),
  );
  return { ...entry, studies, results: studies.map((study, k) => ({ ...study, name: names[k] })) };
}

/** Sections of deleted items are left out. With no section left, the report holds every result and comparison. */
export function assembleReport(file: Connection): Report {
  const { sections: composed, date, ...cover } = readComposition(file);
  const contents = listContents(file);
  const entries = [...contents.results, ...contents.comparisons];
  const sections = composed.flatMap((section): Section | [] => {
    if (section.type === 'text') return section;
    const entry = [...contents.models, ...entries].find(({ id }) => id === section.id);
    const { figures, tables, channels, modes } = section;
    return entry ? Object.assign(sectionOf(file, contents, entry), { figures, tables, channels, modes }) : [];
  });
  const everything = (): Section[] =>
    (entries.length > 0 ? entries : contents.models).map((entry) => sectionOf(file, contents, entry));
  return { ...cover, date: date || today(), sections: sections.length > 0 ? sections : everything() };
}
