/** Rows as CSV text. */

/** Text that a spreadsheet would take for a formula gets an apostrophe in front, so that it stays text. */
export function csvText(text: string): string {
  const safe = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\n\r\t]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** A byte-order mark goes before text beyond ASCII, which Excel would otherwise misread. */
export function csvDocument(rows: string[][]): string {
  const text = rows.map((cells) => `${cells.join(',')}\r\n`).join('');
  return /[\u0080-\uffff]/.test(text) ? `\ufeff${text}` : text;
}
