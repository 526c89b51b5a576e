/** The jobs that the user sees: each with a title and progress, and each open to cancelling. */
import { refuse } from '../../src-core/base/errors';
import type { Runner, RunOptions } from './runner';
import { spreadParts } from './spread';
import type { TaskInput, TaskName, TaskOutput } from './tasks';

export interface Job {
  id: number;
  title: string;
  /** The id of the analysis that it runs on the model that `title` names. */
  analysis?: string;
  state: 'queued' | 'running';
  /** Absent until the task reports any. */
  fraction?: number;
  message?: string;
}

export class JobList {
  private readonly active = new Map<number, { job: Job; controller: AbortController }>();
  private lastId = 0;

  constructor(
    private readonly runner: Runner,
    private readonly changed: (jobs: Job[]) => void,
  ) {}

  get jobs(): Job[] {
    return [...this.active.values()].map(({ job }) => ({ ...job }));
  }

  private async track<T>(
    title: string,
    analysis: string | undefined,
    work: (options: RunOptions & { signal: AbortSignal }) => Promise<T>,
  ): Promise<T> {
    const job: Job = { id: ++this.lastId, title, analysis, state: 'queued' };
    const controller = new AbortController();
    const update = (change: Partial<Job>): void => {
      Object.assign(job, change);
      this.changed(this.jobs);
    };
    this.active.set(job.id, { job, controller });
    update({});
    try {
      return await work({
        signal: controller.signal,
        started: () => update({ state: 'running' }),
        progress: (fraction, message) => update({ fraction, message: message ?? job.message }),
      });
    } finally {
      this.active.delete(job.id);
      update({});
    }
  }

  /** `handOver` is as in `RunOptions`. */
  run<Name extends TaskName>(
    title: string,
    name: Name,
    input: TaskInput<Name>,
    handOver?: unknown,
  ): Promise<TaskOutput<Name>> {
    return this.track(title, (input as { analysis?: string }).analysis, async (options): Promise<TaskOutput<Name>> => {
      const output = await this.runner.run(name, input, { ...options, handOver });
      return options.signal.aborted ? refuse('cancelled', 'The job was cancelled.') : output;
    });
  }

  /** A study that consists of parts, on all threads. Cancelling it gives the result of the parts that are done. */
  runInParts(title: string, study: TaskInput<'runStudy'>): Promise<TaskOutput<'runStudy'>> {
    return this.track(title, study.analysis, async (options) => {
      const start = performance.now();
      const parts = await this.runner.run('planStudy', study, { signal: options.signal });
      const digests = await spreadParts(this.runner, parts, options);
      const answer = await this.runner.run('runStudy', { ...study, digests });
      return { ...answer, seconds: (performance.now() - start) / 1000 };
    });
  }

  /** A job that has ended already is no error. */
  cancel(id: number): void {
    this.active.get(id)?.controller.abort();
  }

  cancelAll(): void {
    // The queued ones go first, so that none of them takes up a thread that has just been freed.
    for (const id of [...this.active.keys()].reverse()) this.cancel(id);
  }
}
