/** `polewright report`. */
import { refuse } from '../../src-core/base/errors';
import { saveBytes } from '../../src-core/formats/disk';
import type { Report } from '../../src-core/reports/document';
import { renderReport, reportFormatOf } from '../../src-core/reports/report';
import { Connection } from '../store/connection';
import { assembleReport } from '../workbench/composition';
import { print, withProgress } from './terminal';

export async function writeReport(document: Report, path: string): Promise<void> {
  saveBytes(path, await withProgress((progress) => renderReport(document, reportFormatOf(path), progress)));
}

export async function report(project: string, path: string): Promise<void> {
  reportFormatOf(path);
  const file = new Connection(project);
  try {
    const document = assembleReport(file);
    if (document.sections.length === 0) refuse('not-found', `${project} holds no model or result to report on.`);
    await writeReport(document, path);
  } finally {
    file.close();
  }
  print(`Wrote ${path}`);
}
