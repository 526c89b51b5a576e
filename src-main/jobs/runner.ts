/** Where tasks run: a pool of threads, or a stand-in for one in tests. */
import type { Progress, TaskInput, TaskName, TaskOutput } from './tasks';

export const OUT_OF_MEMORY = 'The job ran out of memory. The project is unchanged.';

export interface RunOptions {
  progress?: Progress;
  /** Called when a thread takes the task up. */
  started?: () => void;
  signal?: AbortSignal;
  /** A part of the input that the caller no longer needs. Its large arrays are moved, and are empty afterwards. */
  handOver?: unknown;
}

export interface Runner {
  readonly threadCount: number;
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, options?: RunOptions): Promise<TaskOutput<Name>>;
  close(): Promise<void>;
}
