/** The entry of a pool thread. */
import type { MessagePort } from 'node:worker_threads';
import { Refusal, toFailure, type Failure } from '../../src-core/errors';
import { OUT_OF_MEMORY } from './runner';
import { runTask, type TaskName } from './tasks';

export interface Order {
  name: TaskName;
  input: unknown;
  /** Takes null when the task starts, and then its progress. */
  port: MessagePort;
}

export type Answer = { value: unknown } | { failure: Failure };

/** Often enough for a bar to look smooth. */
const PROGRESS_INTERVAL_MS = 80;

export default async function work({ name, input, port }: Order): Promise<Answer> {
  port.postMessage(null);
  let reported = performance.now();
  const progress = (fraction: number, message?: string): void => {
    if (performance.now() - reported < PROGRESS_INTERVAL_MS) return;
    reported = performance.now();
    port.postMessage({ fraction, message });
  };
  try {
    return { value: await runTask(name, input, progress) };
  } catch (error) {
    if (error instanceof RangeError && /allocation failed/i.test(error.message))
      return { failure: { code: 'too-large', message: OUT_OF_MEMORY } };
    if (!(error instanceof Refusal)) console.error(error);
    return { failure: toFailure(error) };
  }
}
