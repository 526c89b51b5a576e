/** A value that is computed once, when it is first asked for. */
export function lazy<T>(compute: () => T): () => T {
  let known: { value: T } | undefined;
  return () => (known ??= { value: compute() }).value;
}

/**
 * Keeps what `compute` gives for as long as its first argument lives. A run and its checks share by it the work that
 * depends on the request alone, such as a model's standard form. Further arguments count only at the first call.
 * A model's object outlives its study, so what is kept with it must depend on it alone, and nothing may change it.
 */
export function keptWith<Owner extends object, Rest extends unknown[], T>(
  compute: (owner: Owner, ...rest: Rest) => T,
): (owner: Owner, ...rest: Rest) => T {
  // A hidden member, which copies and messages leave out. In a WeakMap, the work on each of a sweep's models would
  // outlast the young collections and have to wait for a full one.
  const slot = Symbol('kept work');
  return (owner, ...rest) => {
    if (!Object.hasOwn(owner, slot)) Object.defineProperty(owner, slot, { value: compute(owner, ...rest) });
    return (owner as Record<symbol, T>)[slot];
  };
}

/** A drag goes back and forth between a few settings. */
const MAX_SETTINGS_KEPT = 4;

/** As `keptWith`, for work that also depends on a few plain settings, such as a count of modes. */
export function keptWithSettings<Owner extends object, Settings extends (string | number | boolean | undefined)[], T>(
  compute: (owner: Owner, ...settings: Settings) => T,
): (owner: Owner, ...settings: Settings) => T {
  const tableOf = keptWith<Owner, [], Map<string, T>>(() => new Map());
  return (owner, ...settings) => {
    const table = tableOf(owner);
    const key = JSON.stringify(settings.map(String));
    const value = table.has(key) ? (table.get(key) as T) : compute(owner, ...settings);
    table.delete(key);
    table.set(key, value);
    if (table.size > MAX_SETTINGS_KEPT) table.delete(table.keys().next().value!);
    return value;
  };
}
