/** Writing files so that a failure loses nothing, and saying why it failed. */
import { randomBytes } from 'node:crypto';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { Refusal } from '../../src-core/errors';

const CAUSES: Record<string, string> = {
  ENOENT: 'it or its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large for the disk',
  EISDIR: 'it is a folder',
  EBUSY: 'another program holds it open',
  ENAMETOOLONG: 'its name is too long',
};

/** A refusal for an error of the file system; any other error as it is. */
export function explainFileError(error: unknown, path: string): unknown {
  const cause = CAUSES[String((error as NodeJS.ErrnoException)?.code)];
  return cause ? new Refusal('file-system', `Cannot use ${path}: ${cause}.`) : error;
}

/** `write` fills a draft beside `path`, which takes its place only when complete. */
export function replaceFile(path: string, write: (draft: string) => void): void {
  const draft = `${path}.${randomBytes(4).toString('hex')}.draft`;
  try {
    write(draft);
    renameSync(draft, path);
  } catch (error) {
    try {
      rmSync(draft, { force: true });
    } catch {
      // The first error names the cause.
    }
    throw explainFileError(error, path);
  }
}

export function writeWholeFile(path: string, content: Uint8Array | string): void {
  replaceFile(path, (draft) => writeFileSync(draft, content, { flush: true }));
}
