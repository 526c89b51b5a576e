/** Between the names of things and the names of their files. */
import { basename } from 'node:path';

export const PROJECT_EXTENSION = '.polewright';

export const projectName = (path: string): string => basename(path, PROJECT_EXTENSION);

/** Text as a file name that Windows, macOS and Linux all take, and that cannot leave its folder. */
export function safeFileName(name: string): string {
  const plain = [...name.replace(/[\p{Cc}<>:"/\\|?*]+/gu, ' ')].slice(0, 60).join('');
  const trimmed = plain.replace(/\s+/g, ' ').replace(/^[ .]+|[ .]+$/g, '');
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(trimmed) ? `_${trimmed}` : trimmed || 'Untitled';
}
