/**
 * Python and JSON write a matrix as a list of rows, [[0, 1], [-4, -1]], which MATLAB reads as a single row. Gives such
 * text in MATLAB's syntax, and undefined for any other.
 */
export function fromPythonRows(text: string): string | undefined {
  const rows = text.trim();
  const isListOfLists = /^\[\s*\[/.test(rows) && /\]\s*(,\s*)?\]$/.test(rows) && !rows.includes(';');
  return isListOfLists && /\]\s*,\s*\[/.test(rows) ? rows.replace(/\]\s*,\s*\[/g, '];[') : undefined;
}
