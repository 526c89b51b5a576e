/** Whole files to and from the disk, with the system's errors in plain words. */
import { open, readFile, rename, rm, stat } from 'node:fs/promises';
import { refuse, Refusal } from '../errors';
import { requireBytes } from './limits';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

function refuseAccess(action: string, path: string, error: unknown): never {
  if (error instanceof Refusal) throw error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  refuse('file-system', `Cannot ${action} ${path}: ${CAUSES[code] ?? message}.`);
}

export async function loadBytes(path: string, limit?: number): Promise<Uint8Array> {
  try {
    requireBytes(path, (await stat(path)).size, limit);
    return await readFile(path);
  } catch (error) {
    refuseAccess('read', path, error);
  }
}

/** Replaces the file only once the new one is complete. */
export async function saveBytes(path: string, content: Uint8Array | string): Promise<void> {
  const draft = `${path}.${crypto.randomUUID().slice(0, 8)}.part`;
  try {
    const file = await open(draft, 'wx');
    try {
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    refuseAccess('write', path, error);
  }
}
