import { onDestroy } from 'svelte';

/**
 * `action`, which does nothing once the component is gone: a dialog's late reply must not close the next dialog. Call it
 * as a component starts.
 */
export function whileMounted(action: () => void): () => void {
  let isMounted = true;
  onDestroy(() => (isMounted = false));
  return () => {
    if (isMounted) action();
  };
}
