import { untrack } from 'svelte';
import type { Failure } from '../../src-core/base/errors';
import { failureOf } from '../client';

export interface Loaded<T> {
  /** The latest that arrived. It stays while a newer one is on its way, so that nothing flickers. */
  readonly value: T | undefined;
  readonly failure: Failure | undefined;
  readonly pending: boolean;
}

/** Fetches again whenever `key` changes, and drops answers that come too late. Call it as a component starts. */
export function load<T>(key: () => unknown, fetch: () => Promise<T>): Loaded<T> {
  const current = $derived(key());
  let value = $state.raw<T>();
  let failure = $state.raw<Failure>();
  let pending = $state(true);
  $effect(() => {
    void current;
    let wanted = true;
    pending = true;
    function settle(outcome: { value?: typeof value; failure?: typeof failure }): void {
      if (!wanted) return;
      value = outcome.value;
      failure = outcome.failure;
      pending = false;
    }
    untrack(fetch).then(
      (fetched) => settle({ value: fetched }),
      (error: unknown) => settle({ failure: failureOf(error) }),
    );
    return () => (wanted = false);
  });
  return {
    get value() {
      return value;
    },
    get failure() {
      return failure;
    },
    get pending() {
      return pending;
    },
  };
}
