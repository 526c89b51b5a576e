/** Files for other programs and other people. Each library loads only for the task that needs it. */
import type { FigureSettings } from '../../../src-core/figures/settings';
import type { Figure } from '../../../src-core/figures/view';
import { asOneFile, exportData, type ExportedFile } from '../../../src-core/formats/export';
import type { Report } from '../../../src-core/reports/document';
import { renderReport, type ReportFormat } from '../../../src-core/reports/report';
import type { Progress } from '../tasks';

export async function exportAsOneFile({ data, fileName }: { data: object; fileName: string }): Promise<ExportedFile> {
  return asOneFile(await exportData(data, fileName), fileName);
}

export async function exportFigure(request: {
  figure: Figure;
  settings: FigureSettings;
  format: 'svg' | 'png' | 'csv';
}): Promise<Uint8Array | string> {
  const { figure, settings, format } = request;
  if (format === 'csv') return (await import('../../../src-core/figures/data')).figureToCsv(figure, settings);
  const { figureToPng, figureToSvg } = await import('../../../src-core/reports/image');
  return format === 'svg' ? figureToSvg(figure, settings) : figureToPng(figure, settings);
}

export function makeReport(request: { report: Report; format: ReportFormat }, progress: Progress): Promise<Uint8Array> {
  return renderReport(request.report, request.format, progress);
}
