/** Models, results, figures and tables on their way to other programs. */
import { extname } from 'node:path';
import * as z from 'zod';
import type { FigureSettings } from '../../src-core/figures/settings';
import type { Figure } from '../../src-core/figures/view';
import { EXPORT_FORMATS, type ExportFormat } from '../../src-core/formats/export';
import { listContents } from '../store/contents';
import { readModel } from '../store/models';
import { readResultPart } from '../store/results';
import { deliver } from './delivery';
import { safeFileName } from './file-names';
import { findEntry } from './items';
import { id, method } from './method';

const figureOutline = z.object({ type: z.enum(['plot', 'heat-map', 'shapes']), title: z.string() });
const figure = z.custom<Figure>((value) => figureOutline.safeParse(value).success, 'should be a figure');
const range = z.tuple([z.number(), z.number()]).optional();
const settings: z.ZodType<FigureSettings, FigureSettings> = z.object({
  frequencyUnit: z.enum(['rad/s', 'Hz']).optional(),
  channel: z.number().int().optional(),
  vibration: z.enum(['receptance', 'mobility', 'accelerance']).optional(),
  mode: z.number().int().optional(),
  viewpoint: z.object({ azimuth: z.number(), elevation: z.number() }).optional(),
  range: z.object({ x: range, y: range }).optional(),
});

export const exportMethods = {
  /** A model's fields, or a result's with its warnings. */
  exportItem: method(
    { id, format: z.enum(Object.keys(EXPORT_FORMATS) as ExportFormat[]) },
    async (workbench, input) => {
      const { file } = workbench;
      const { models, results } = listContents(file);
      const entry = findEntry([...models, ...results], input.id);
      const [title, data] =
        entry.type === 'model'
          ? [entry.name, readModel(file, entry.id).model]
          : [
              `${findEntry(models, entry.model).name} ${entry.name}`,
              {
                ...readResultPart(file, entry.id, 'fields'),
                warnings: readResultPart(file, entry.id, 'evidence').warnings,
              },
            ];
      const fileName = `${safeFileName(title)}.${input.format}`;
      const { name, bytes } = await workbench.jobs.run(`Exporting ${entry.name}`, 'exportData', { data, fileName });
      return deliver(workbench, title, extname(name).slice(1), bytes);
    },
  ),

  /** The figure comes from the window, since it may be an overlay or a preview. */
  exportFigure: method({ figure, settings, format: z.enum(['svg', 'png', 'csv']) }, async (workbench, input) => {
    const content = await workbench.jobs.run(`Exporting ${input.figure.title}`, 'exportFigure', input);
    return deliver(workbench, input.figure.title, input.format, content);
  }),

  exportText: method({ title: z.string(), format: z.enum(['csv', 'json']), text: z.string() }, (workbench, input) =>
    deliver(workbench, input.title, input.format, input.text),
  ),
};
