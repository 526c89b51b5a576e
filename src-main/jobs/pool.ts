/** A pool of threads. Cancelling a task ends its thread; a thread that dies fails its own task and is replaced. */
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { Refusal, refuse } from '../../src-core/base/errors';
import { OUT_OF_MEMORY, type Runner, type RunOptions } from './runner';
import type { TaskInput, TaskName, TaskOutput } from './tasks';
import { movableBuffers } from './transfer';
import type { Answer, Notice, Order } from './worker';

/** Long enough to keep LAPACK loaded between one run and the next. */
const IDLE_MS = 120_000;

export class Pool implements Runner {
  private readonly threads: Piscina;

  constructor(
    workerFile: string,
    readonly threadCount: number,
  ) {
    // With atomics an idle thread blocks its event loop, which holds back what it logs.
    this.threads = new Piscina({
      filename: workerFile,
      minThreads: 1,
      maxThreads: threadCount,
      idleTimeout: IDLE_MS,
      atomics: 'disabled',
    });
    // The death of an idle thread concerns no task, but without a listener it would end the process.
    this.threads.on('error', (error) => console.error(error));
  }

  async run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    { progress, started, signal, handOver }: RunOptions = {},
  ): Promise<TaskOutput<Name>> {
    const { port1, port2 } = new MessageChannel();
    const ending = new AbortController();
    const end = (): void => ending.abort();
    const moved = new Promise<Answer>((resolve) =>
      port1.on('message', (notice: Notice) => {
        if (!notice) started?.();
        else if ('fraction' in notice) progress?.(notice.fraction, notice.message);
        else {
          resolve(notice);
          end();
        }
      }),
    );
    if (signal?.aborted) end();
    signal?.addEventListener('abort', end);
    let answer: Answer;
    try {
      const order: Order = { name, input, port: port2 };
      const transferList = [port2, ...movableBuffers(handOver)];
      answer = await Promise.race([moved, this.threads.run(order, { transferList, signal: ending.signal })]);
    } catch (error) {
      if (signal?.aborted) refuse('cancelled', 'The job was cancelled.');
      if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY') refuse('too-large', OUT_OF_MEMORY);
      throw new Error(`The job's thread stopped (${(error as Error).message}). The project is unchanged.`, {
        cause: error,
      });
    } finally {
      signal?.removeEventListener('abort', end);
      port1.close();
    }
    if ('value' in answer) return answer.value as TaskOutput<Name>;
    const { code, message, field } = answer.failure;
    throw code === 'internal' ? new Error(message) : new Refusal(code, message, field);
  }

  close(): Promise<void> {
    return this.threads.destroy();
  }
}
