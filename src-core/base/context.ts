import type { Random } from './random';

/** What a long computation needs of whoever runs it. */
export interface Context {
  /** Cheap enough to call in a loop. Cancelling ends the worker, so no routine has to poll for it. */
  progress(fraction: number, message?: string): void;
  /** Seeded by the study: the same study gives the same answer. */
  random: Random;
}
