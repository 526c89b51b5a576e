/** How a file reaches the user, on the desktop and in a browser. */
import { dirname, join } from 'node:path';
import { saveBytes } from '../../src-core/formats/disk';
import { safeFileName } from './file-names';
import type { Workbench } from './workbench';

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
