/** The one way into every writer. The file's ending chooses the format. */
import { basename, dirname, join } from 'node:path';
import { refuse } from '../base/errors';
import { suggestion } from '../base/suggestion';
import { toJson } from '../values/json';
import { saveBytes } from './disk';
import { itemsOf, type Item, type Writer } from './writers/items';

interface OutputFormat {
  name: string;
  /** None for JSON, which takes the data as it is and not as a list of arrays. */
  writer?(): Promise<Writer>;
  /** It holds one matrix, so each gets a file. */
  isSingleMatrix?: boolean;
}

/** Every format that is written, by its ending. */
const OUTPUT_FORMATS = {
  mat: { name: 'MAT file', writer: async () => (await import('./writers/mat')).write },
  npz: { name: 'NumPy archive', writer: async () => (await import('./writers/npz')).write },
  mtx: {
    name: 'Matrix Market',
    writer: async () => (await import('./writers/matrix-market')).write,
    isSingleMatrix: true,
  },
  csv: { name: 'CSV', writer: async () => (await import('./writers/csv')).write },
  xlsx: { name: 'Excel workbook', writer: async () => (await import('./writers/xlsx')).write },
  json: { name: 'JSON' },
  h: { name: 'C header', writer: async () => (await import('./writers/source-code')).writeHeader },
  m: { name: 'MATLAB text', writer: async () => (await import('./writers/source-code')).writeMatlab },
  py: { name: 'Python text', writer: async () => (await import('./writers/source-code')).writePython },
} satisfies Record<string, OutputFormat>;

export type ExportFormat = keyof typeof OUTPUT_FORMATS;

/** Their names, by ending. */
export const EXPORT_FORMATS = Object.fromEntries(
  Object.entries(OUTPUT_FORMATS).map(([ending, { name }]) => [ending, name]),
) as Record<ExportFormat, string>;

export interface ExportedFile {
  name: string;
  bytes: Uint8Array;
}

/** Call it before a long run, so that a wrong ending is refused at once. */
export function exportFormatOf(fileName: string): ExportFormat {
  const ending = /\.(\w+)$/.exec(fileName)?.[1].toLowerCase() ?? '';
  if (Object.hasOwn(EXPORT_FORMATS, ending)) return ending as ExportFormat;
  const endings = Object.keys(EXPORT_FORMATS).map((known) => `.${known}`);
  refuse('invalid-request', `The ending of ${fileName} names no format to export. Use one of ${endings.join(', ')}.`);
}

const holdsNumbers = (item: Item): boolean => 'sparse' in item || ('array' in item && item.array.re.length > 0);

/**
 * Writes a model, or a result's fields (add its `warnings` as one more), as they are in memory. There is one file,
 * except that Matrix Market takes one for each matrix or list: `NAME-A.mtx`, `NAME-B.mtx`.
 *
 * @param only The names of the fields to write, such as `['K']`; all of them if absent.
 */
export async function exportData(data: object, fileName: string, only?: readonly string[]): Promise<ExportedFile[]> {
  const format = exportFormatOf(fileName);
  const stray = only?.find((name) => !Object.hasOwn(data, name));
  if (stray !== undefined)
    refuse('invalid-request', `There is no field "${stray}" to export.${suggestion(stray, Object.keys(data))}`);
  const chosen = Object.fromEntries(Object.entries(data).filter(([name]) => !only || only.includes(name)));
  const file = (name: string, content: Uint8Array | string): ExportedFile => ({
    name,
    bytes: typeof content === 'string' ? new TextEncoder().encode(content) : content,
  });
  const { writer, isSingleMatrix }: OutputFormat = OUTPUT_FORMATS[format];
  if (!writer) return [file(fileName, `${JSON.stringify(toJson(chosen))}\n`)];
  const items = itemsOf(chosen);
  const numeric = items.filter(holdsNumbers);
  if (numeric.length === 0)
    refuse('invalid-request', `There are no numbers to write to ${fileName}. Export it as JSON.`);
  const write = await writer();
  const stem = fileName.slice(0, -format.length - 1);
  const title = stem.replace(/\s+/g, ' ');
  if (!isSingleMatrix) return [file(fileName, await write(items, title))];
  return Promise.all(
    numeric.map(async (item) =>
      file(numeric.length === 1 ? fileName : `${stem}-${item.name}.${format}`, await write([item], title)),
    ),
  );
}

/** For a download, which can be only one file: several go into a zip. */
export async function asOneFile(files: ExportedFile[], fileName: string): Promise<ExportedFile> {
  if (files.length === 1) return files[0];
  const { zipSync } = await import('fflate');
  return { name: `${fileName}.zip`, bytes: zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes]))) };
}

/** Returns the paths that it wrote. */
export async function exportToDisk(data: object, path: string, only?: readonly string[]): Promise<string[]> {
  const files = await exportData(data, basename(path), only);
  const paths = files.map(({ name }) => join(dirname(path), name));
  for (const [k, { bytes }] of files.entries()) saveBytes(paths[k], bytes);
  return paths;
}
