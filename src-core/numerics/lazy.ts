/** A value that is computed once, when it is first asked for. */
export function lazy<T>(compute: () => T): () => T {
  let known: { value: T } | undefined;
  return () => (known ??= { value: compute() }).value;
}

/**
 * Keeps what `compute` gives for as long as its first argument lives. A run and its checks share by it the work that
 * depends on the request alone, such as a model's standard form. Further arguments count only at the first call.
 */
export function keptWith<Owner extends object, Rest extends unknown[], T>(
  compute: (owner: Owner, ...rest: Rest) => T,
): (owner: Owner, ...rest: Rest) => T {
  const known = new WeakMap<Owner, T>();
  return (owner, ...rest) => {
    if (!known.has(owner)) known.set(owner, compute(owner, ...rest));
    return known.get(owner) as T;
  };
}
