import type { Backend } from './backend';
import { createEmbeddedBackend } from './embedded';

let chosen: Backend | undefined;

/** The back end of this thread, loaded at first use. */
export function currentBackend(): Backend {
  return (chosen ??= createEmbeddedBackend());
}
