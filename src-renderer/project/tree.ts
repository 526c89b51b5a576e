/** The project as rows of a tree: models, their results, and under a result the models that it made. */
import type { Entry } from '../../src-main/store/records';

export interface Row {
  entry: Entry;
  level: number;
  /** Undefined for a row without children. */
  expanded?: boolean;
}

export function parentOf(entry: Entry): number | null {
  if (entry.type === 'result') return entry.model;
  return entry.type === 'model' ? entry.parent : null;
}

/** With `wanted`, only the entries that it takes and their ancestors, all unfolded. */
export function treeRows(
  entries: Entry[],
  isOpen: (entry: Entry) => boolean,
  wanted?: (entry: Entry) => boolean,
): Row[] {
  const children = new Map<number | null, Entry[]>();
  for (const entry of entries) {
    const siblings = children.get(parentOf(entry)) ?? [];
    children.set(parentOf(entry), siblings);
    siblings.push(entry);
  }
  const rowsUnder = (parent: number | null, level: number): Row[] =>
    (children.get(parent) ?? []).flatMap((entry) => {
      const below = wanted || isOpen(entry) ? rowsUnder(entry.id, level + 1) : [];
      if (wanted && below.length === 0 && !wanted(entry)) return [];
      const hasChildren = wanted ? below.length > 0 : children.has(entry.id);
      return [{ entry, level, expanded: hasChildren ? below.length > 0 : undefined }, ...below];
    });
  return rowsUnder(null, 1);
}
