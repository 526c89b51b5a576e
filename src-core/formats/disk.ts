/** Files to and from the disk, so that a failure loses nothing and is told in plain words. */
import { closeSync, openSync, readFileSync, readSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { Refusal, refuse } from '../base/errors';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be too large for the disk',
  ENAMETOOLONG: 'its name is too long',
};

/** Turns an error of the file system into a refusal, and passes any other on. */
export function onDisk<T>(action: 'read' | 'write' | 'use', path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code = '', syscall, message } = error as NodeJS.ErrnoException;
    if (error instanceof Refusal || !syscall) throw error;
    refuse('file-system', `Cannot ${action} ${path}: ${CAUSES[code] ?? message}.`);
  }
}

export const sizeOnDisk = (path: string): number => onDisk('read', path, () => statSync(path).size);

export const loadBytes = (path: string): Uint8Array => onDisk('read', path, () => readFileSync(path));

/** The first bytes, padded with zeros if the file is shorter. */
export function loadStart(path: string, length: number): Buffer {
  return onDisk('read', path, () => {
    const start = Buffer.alloc(length);
    const file = openSync(path, 'r');
    try {
      readSync(file, start);
    } finally {
      closeSync(file);
    }
    return start;
  });
}

/** Gives `use` an empty draft beside `path`, and removes it afterwards unless `use` has renamed it. */
export function withDraft<T>(path: string, use: (draft: string) => T): T {
  const draft = `${path}.${crypto.randomUUID().slice(0, 8)}.draft`;
  return onDisk('write', path, () => {
    closeSync(openSync(draft, 'wx'));
    try {
      return use(draft);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

/** `write` fills an empty draft beside `path`, which takes its place only when complete. */
export function replaceFile(path: string, write: (draft: string) => void): void {
  withDraft(path, (draft) => {
    write(draft);
    renameSync(draft, path);
  });
}

export function saveBytes(path: string, content: Uint8Array | string): void {
  replaceFile(path, (draft) => writeFileSync(draft, content, { flush: true }));
}
