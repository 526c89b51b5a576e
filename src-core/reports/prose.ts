/** A user's text as paragraphs, lists and formulas. Nothing else in it has a meaning. */
import type { Block, Inline } from './blocks';

/** A formula's dollar signs hug it and no digit follows, so "$5 and $6" stays text. */
function inlinesOf(text: string): Inline[] {
  return text
    .split(/\$(?=\S)([^$\n]*[^$\s])\$(?!\d)/)
    .map((part, k) => (k % 2 ? { text: part, tex: part } : part))
    .filter(Boolean);
}

export function proseBlocks(text: string = ''): Block[] {
  const blocks: Block[] = [];
  const lines = text.split(/\r\n?|\n/).map((raw) => raw.trim());
  for (const [k, line] of lines.entries()) {
    if (!line) continue;
    const open = lines[k - 1] ? blocks.at(-1) : undefined;
    const item = /^[-*•] +(.*)/.exec(line)?.[1];
    if (item !== undefined && open?.type === 'list') open.items.push(inlinesOf(item));
    else if (item !== undefined) blocks.push({ type: 'list', items: [inlinesOf(item)] });
    else if (open?.type === 'paragraph') open.content.push('\n', ...inlinesOf(line));
    else blocks.push({ type: 'paragraph', content: inlinesOf(line) });
  }
  return blocks;
}
