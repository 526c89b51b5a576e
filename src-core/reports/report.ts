/** The one way to a finished report. Each format's library loads only when it is asked for. */
import { refuse } from '../base/errors';
import type { Progress } from '../formats/contents';
import type { Layout } from './blocks';
import type { Report } from './document';

export const REPORT_FORMATS = { pdf: 'PDF', html: 'Web page', docx: 'Word document' } as const;

export type ReportFormat = keyof typeof REPORT_FORMATS;

/** A writer calls `step` before each block. */
type Writer = (layout: Layout, step: () => void) => Uint8Array | Promise<Uint8Array>;

const WRITERS: Record<ReportFormat, () => Promise<{ write: Writer }>> = {
  pdf: () => import('./pdf'),
  html: () => import('./html'),
  docx: () => import('./docx'),
};

/** Call it before a long run, so that a wrong ending is refused at once. */
export function reportFormatOf(fileName: string): ReportFormat {
  const ending = /\.(\w+)$/.exec(fileName)?.[1].toLowerCase().replace(/^htm$/, 'html') ?? '';
  if (Object.hasOwn(REPORT_FORMATS, ending)) return ending as ReportFormat;
  refuse('invalid-request', `The ending of ${fileName} names no format for a report. Use .pdf, .html or .docx.`);
}

/** The file's bytes; HTML is in UTF-8, and serves as the preview too. `saveBytes` puts them on the disk. */
export async function renderReport(
  report: Report,
  format: ReportFormat,
  progress: Progress = () => {},
): Promise<Uint8Array> {
  const layout = await (await import('./layout')).layOutReport(report);
  const { write } = await WRITERS[format]();
  let done = 0;
  // Setting the pages of a PDF takes longer than drawing its figures.
  const share = format === 'pdf' ? 0.4 : 0.9;
  const bytes = await write(layout, () => progress((share * done++) / layout.blocks.length, 'Writing the report'));
  progress(1);
  return bytes;
}
