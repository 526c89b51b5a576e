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
  let open: Block | undefined;
  for (const line of text.split(/\r\n?|\n/).map((raw) => raw.trim())) {
    const item = /^[-*•] +(.*)/.exec(line)?.[1];
    if (!line) open = undefined;
    else if (item !== undefined && open?.type === 'list') open.items.push(inlinesOf(item));
    else if (item !== undefined) blocks.push((open = { type: 'list', items: [inlinesOf(item)] }));
    else if (open?.type === 'paragraph') open.content.push('\n', ...inlinesOf(line));
    else blocks.push((open = { type: 'paragraph', content: inlinesOf(line) }));
  }
  return blocks;
}
