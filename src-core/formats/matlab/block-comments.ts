/**
 * Empties the lines from each `%{` to its own `%}`. Either mark stands alone on its line, the comments nest, and one that
 * is never closed runs to the end; `openAt` is then its line.
 */
export function withoutBlockComments(text: string): { code: string; openAt?: number } {
  if (!/[%#]\{/.test(text)) return { code: text };
  const open: number[] = [];
  const lines = text.split('\n').map((line, k) => {
    const mark = /^[%#]([{}])$/.exec(line.trim())?.[1];
    if (mark === '{') open.push(k + 1);
    if (open.length === 0) return line;
    if (mark === '}') open.pop();
    return '';
  });
  return { code: lines.join('\n'), openAt: open[0] };
}
