/** Bytes to text: the one place that knows of encodings and line ends. */
import { isUtf8 } from 'node:buffer';
import { refuse } from '../base/errors';

/** The encoding that a byte-order mark names, or UTF-16 where every other byte is zero. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length, 2000) >> 1;
  const zeros = [0, 0];
  for (let k = 0; k < 2 * pairs; k++) if (bytes[k] === 0) zeros[k % 2]++;
  if (zeros[1] > pairs / 2 && zeros[0] < pairs / 10) return 'utf-16le';
  if (zeros[0] > pairs / 2 && zeros[1] < pairs / 10) return 'utf-16be';
}

/** A few letters tell no code page from another, so Western text is assumed unless whole words say otherwise. */
async function guessCodePage(bytes: Uint8Array): Promise<string> {
  const lines = Buffer.from(bytes.subarray(0, 100_000)).toString('latin1');
  if (!/[\x80-\xff]{3}/.test(lines)) return 'windows-1252';
  const { analyse } = await import('chardet');
  const words = Buffer.from(lines.match(/[\x80-\xff][ @-\xff]*/g)!.join(' '), 'latin1');
  const usable = /^(Shift_JIS|EUC-|Big5|GB18030|windows-125[1356]|KOI8-R)/;
  return analyse(words).find(({ name }) => usable.test(name))?.name ?? 'windows-1252';
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  try {
    const decoder = new TextDecoder(encoding);
    // Without `stream`, some releases of Node read Windows-1252 as Latin-1 and lose its dashes and the euro sign.
    return decoder.encoding === 'utf-8'
      ? decoder.decode(bytes)
      : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    refuse('invalid-option', `The encoding "${encoding}" is unknown. Try utf-8, windows-1252 or shift_jis.`);
  }
}

export const withPlainLineEnds = (text: string): string =>
  text.includes('\r') ? text.replace(/\r+\n|\r/g, '\n') : text;

/** `guessed` names the code page if the file is not Unicode and none was given. */
export async function decodeText(bytes: Uint8Array, encoding?: string): Promise<{ text: string; guessed?: string }> {
  const known = markedEncoding(bytes) ?? encoding ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  const guessed = known ? undefined : await guessCodePage(bytes);
  const text = withPlainLineEnds(decodeAs(bytes, known ?? guessed!));
  // DOS ended a text file with Ctrl-Z.
  return { text: text.endsWith('\x1a') ? text.slice(0, -1) : text, guessed };
}

/** "line 3, column 7" for a position in a text. */
export function placeIn(text: string, position: number): string {
  let line = 1;
  let start = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < position; at = text.indexOf('\n', start))
    [line, start] = [line + 1, at + 1];
  return `line ${line}, column ${position - start + 1}`;
}
