/** Tells a file's format by the signatures that the formats declare. */
import { latin1 } from './binary';
import { FILE_FORMATS, type FormatId } from './file-formats';

/** How much of a text its format is told by. */
export const TELLING_LENGTH = 100_000;

/** One of the formats that are not decoded as text first. */
export function detectBinary(bytes: Uint8Array): FormatId | undefined {
  const start = latin1(bytes.subarray(0, 1024));
  return FILE_FORMATS.find((format) => format.matchesBytes?.(start, bytes))?.id;
}

export function detectText(text: string): FormatId {
  const start = text.slice(0, TELLING_LENGTH);
  return FILE_FORMATS.find(({ textSignature }) => textSignature?.test(start))?.id ?? 'table';
}

/** Continues a sentence about a binary file that no reader takes. */
export function describeUnreadable(bytes: Uint8Array): string {
  const start = latin1(bytes.subarray(0, 32));
  if (start.startsWith('\xd0\xcf\x11\xe0'))
    return 'is an Excel 97 workbook, or one locked by a password. Save it as .xlsx without a password, or as CSV.';
  if (start.startsWith('\x1f\x8b')) return 'is compressed with gzip. Unpack it first.';
  if (start.startsWith('Octave-1-')) return "is in Octave's binary format. Save it with save -v7 or save -text.";
  if (['\x18\0\0\0', '\0\0\0\x18'].includes(start.slice(0, 4)))
    return 'looks like a binary OP4 file. Have Nastran write it as text: FORM=FORMATTED in the ASSIGN statement.';
  return 'is binary, and cut off or in no format that Polewright reads. Export it as MAT, NumPy, Matrix Market or text.';
}
