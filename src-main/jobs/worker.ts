/** The entry of a pool thread. */
import type { MessagePort } from 'node:worker_threads';
import { Refusal, toFailure, type Failure } from '../../src-core/base/errors';
import { OUT_OF_MEMORY } from './runner';
import { runTask, type TaskName } from './tasks';
import { movableBuffers } from './transfer';

export interface Order {
  name: TaskName;
  input: unknown;
  /** Takes a `Notice`. */
  port: MessagePort;
}

export type Answer = { value: unknown } | { failure: Failure };

/** Null when the task starts, then its progress, and at last its answer if that is large. */
export type Notice = null | { fraction: number; message?: string } | { value: unknown };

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
    const value = await runTask(name, input, progress);
    const buffers = movableBuffers(value);
    if (buffers.length === 0) return { value };
    // Giving a buffer away slows this thread's loops for good (see `GrowingMemory`), so it waits for the pool to end it.
    port.postMessage({ value }, buffers);
    return await new Promise<never>(() => {});
  } catch (error) {
    if (error instanceof RangeError && /allocation failed/i.test(error.message))
      return { failure: { code: 'too-large', message: OUT_OF_MEMORY } };
    if (!(error instanceof Refusal)) console.error(error);
    return { failure: toFailure(error) };
  }
}
