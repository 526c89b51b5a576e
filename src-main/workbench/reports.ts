/** The project's report: composing, previewing and exporting it. */
import * as z from 'zod';
import { REPORT_FORMATS, type ReportFormat } from '../../src-core/reports/report';
import { assembleReport, compositionSchema, readComposition, writeComposition } from './composition';
import { deliver } from './delivery';
import { method } from './method';

export const reportMethods = {
  getReport: method({}, ({ file }) => readComposition(file)),

  setReport: method(compositionSchema.shape, ({ file }, composition) => writeComposition(file, composition)),

  /** The very page that the export as HTML gives. */
  previewReport: method({}, ({ file, jobs }) =>
    jobs.run('Preview of the report', 'makeReport', { report: assembleReport(file), format: 'html' }),
  ),

  exportReport: method(
    { format: z.enum(Object.keys(REPORT_FORMATS) as ReportFormat[]) },
    async (workbench, { format }) => {
      const report = assembleReport(workbench.file);
      const bytes = await workbench.jobs.run('Exporting the report', 'makeReport', { report, format });
      return deliver(workbench, report.title || 'Report', format, bytes);
    },
  ),
};
