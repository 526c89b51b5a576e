/** `name` if it is free, or else the first free one of `numbered(2)`, `numbered(3)` and so on. */
export function freeName(
  name: string,
  taken: { has(candidate: string): boolean },
  numbered: (count: number) => string = (count) => `${name} ${count}`,
): string {
  let candidate = name;
  for (let count = 2; taken.has(candidate); count++) candidate = numbered(count);
  return candidate;
}

/** The place of the first name that has occurred before, or -1. */
export function firstRepeat(names: readonly string[]): number {
  const seen = new Set<string>();
  return names.findIndex((name) => seen.size === seen.add(name).size);
}
