/** A number as a spreadsheet or a person writes it. */
import type { Complex } from '../../linalg/types';

export type DecimalMark = 'point' | 'comma';

const PLAIN = { point: /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/, comma: /^-?\d+$/ };

/** Thousands are grouped by the other mark, a space of any width or an apostrophe; in India by twos further up. */
const grammar = (mark: string, other: string): RegExp =>
  new RegExp(
    `^([+-]?)(\\d*|[1-9]\\d{0,2}([${other} '])(?:\\d{3}\\3)*\\d{3}|[1-9]\\d?(?:[${other}]\\d\\d)+[${other}]\\d{3})` +
      `(?:[${mark}](\\d*))?(?:[ed]([+-]?\\d+))?$`,
    'i',
  );
const GRAMMARS = { point: grammar('.', ','), comma: grammar(',', '.') };

/** A gap in measurements, as various programs mark it. */
const GAP = /^([+-]?nan|na|n\/a|#n\/a|#nv|null|none|-+|#div\/0!|#num!|#value!)$/i;

function readReal(text: string, mark: DecimalMark): number | undefined {
  const parts = GRAMMARS[mark].exec(text);
  if (!parts) {
    if (!/^[+-]?(inf|infinity|∞)$/i.test(text)) return undefined;
    return text[0] === '-' ? -Infinity : Infinity;
  }
  const [, sign, whole, , fraction = '', exponent = '0'] = parts;
  return whole || fraction ? Number(`${sign}0${whole.replace(/\D/g, '')}.${fraction}0e${exponent}`) : undefined;
}

function readComplex(text: string, mark: DecimalMark): Complex | undefined {
  const parts = /^(.*?[\d.]) ?([+-]) ?([\d.,]*(?:e[+-]?\d+)?)[ij]$|^([+-]?[\d.,]+(?:e[+-]?\d+)?)[ij]$/i.exec(text);
  if (!parts) return undefined;
  const re = parts[4] ? 0 : readReal(parts[1], mark);
  const im = readReal(parts[4] ?? parts[2] + (parts[3] || '1'), mark);
  return re === undefined || im === undefined ? undefined : { re, im };
}

/** Undefined for text and for an empty cell, NaN for a marked gap. The cell comes trimmed. */
export function readCell(cell: string, mark: DecimalMark): number | Complex | undefined {
  if (PLAIN[mark].test(cell)) return Number(cell);
  if (cell.length > 100) return undefined;
  const text = cell
    .replace(/^="(.*)"$|^'/, '$1')
    .replace(/[\u200b\u200e\u200f\ufeff]/g, '')
    .replace(/[−–‑‐]/g, '-')
    .replaceAll('’', "'")
    .normalize(/[０-９]/.test(cell) ? 'NFKC' : 'NFC')
    .replace(/\s/g, ' ');
  if (GAP.test(text)) return NaN;
  if (/[ij]\)?$/i.test(text)) return readComplex(text.replace(/^\((.*)\)$/, '$1'), mark);
  if (text.endsWith('%')) {
    const percent = readReal(text.slice(0, -1).trim(), mark);
    return percent === undefined ? undefined : Number((percent / 100).toPrecision(15));
  }
  // Ledgers put a negative number in brackets, or its sign last.
  return readReal(text.replace(/^\(([\d.,].*)\)$|^([\d.,].*)-$|^- (.*)$/, '-$1$2$3'), mark);
}

export const isNumeric = (cell: string): boolean => (readCell(cell, 'point') ?? readCell(cell, 'comma')) !== undefined;
