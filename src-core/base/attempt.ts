import { Refusal } from './errors';

/** What `attempt` gives, or null if it refuses: for a step that has another way to fall back on. */
export function unlessRefused<T>(attempt: () => T): T | null {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}
