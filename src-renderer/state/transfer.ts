/** Files and text on their way into and out of the window. */
import type { Delivery } from '../../src-main/workbench/delivery';
import { attempt, notices } from './notices.svelte';

/** Stays pending if the user cancels. */
export function chooseFiles(options: { accept?: string; multiple?: boolean } = {}): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file' }, options);
  return new Promise((resolve) => {
    input.addEventListener('change', () => resolve([...(input.files ?? [])]));
    input.click();
  });
}

export async function upload(file: File): Promise<{ name: string; bytes: Uint8Array }> {
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/** Time enough for a browser to have begun the download. */
const DOWNLOAD_MS = 60_000;

export async function receive(request: Promise<Delivery>): Promise<void> {
  const delivery = await attempt(() => request);
  if (!delivery) return;
  if ('savedAs' in delivery) return notices.show({ text: `Saved as ${delivery.savedAs}` });
  const href = URL.createObjectURL(new Blob([delivery.bytes as BlobPart]));
  Object.assign(document.createElement('a'), { href, download: delivery.download }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
  notices.show({ text: `Downloaded ${delivery.download}` });
}

export async function copyText(text: string, what: string): Promise<void> {
  await navigator.clipboard.writeText(text);
  notices.show({ text: `Copied ${what}.` });
}
