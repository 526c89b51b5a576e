/** How a method of the API is declared. */
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { saveBytes } from '../../src-core/formats/disk';
import { parseValue } from '../../src-core/values/parse';
import { safeFileName } from './settings';
import type { Workbench } from './workbench';

export type Method<Input, Output> = (workbench: Workbench, input: Input) => Promise<Output>;

/** The handler sees only input that fits `shape`, whoever sent it. */
export function method<Shape extends z.ZodRawShape, Output>(
  shape: Shape,
  handle: (workbench: Workbench, input: z.output<z.ZodObject<Shape>>) => Output | Promise<Output>,
): Method<z.input<z.ZodObject<Shape>>, Output> {
  const schema = z.strictObject(shape);
  return async (workbench, input) => handle(workbench, parseValue(schema, input, 'request'));
}

export const id = z.number().int().positive();
export const name = z.string().trim().min(1).max(200);
export const record = z.record(z.string(), z.unknown());
export const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'should be the bytes of a file');

/** A file on its way to the user: saved by the desktop, or for the browser to download. Null if the user cancelled. */
export type Delivery = { savedAs: string } | { download: string; bytes: Uint8Array } | null;

export async function deliver(
  workbench: Workbench,
  title: string,
  extension: string,
  content: Uint8Array | string,
): Promise<Delivery> {
  const fileName = `${safeFileName(title)}.${extension}`;
  const { dialogs } = workbench;
  if (!dialogs)
    return { download: fileName, bytes: typeof content === 'string' ? new TextEncoder().encode(content) : content };
  const folder = workbench.exportFolder ?? dirname(workbench.file.path);
  const path = await dialogs.chooseTarget('Export', join(folder, fileName));
  if (!path) return null;
  saveBytes(path, content);
  workbench.exportFolder = dirname(path);
  return { savedAs: path };
}
