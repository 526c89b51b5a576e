/** The groups that chains of linked pairs form: clustering by single linkage, in O(items²). */
export function linkedGroups<Item>(items: readonly Item[], areLinked: (a: Item, b: Item) => boolean): Item[][] {
  const groups: Item[][] = [];
  let rest = [...items];
  while (rest.length > 0) {
    const group: Item[] = [rest.pop()!];
    // The loop also visits the members that it adds.
    for (const member of group) {
      const unlinked: Item[] = [];
      for (const item of rest) {
        if (areLinked(member, item)) group.push(item);
        else unlinked.push(item);
      }
      rest = unlinked;
    }
    groups.push(group);
  }
  return groups;
}
