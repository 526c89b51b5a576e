/** The jobs that the user sees: each with a title and progress, and each open to cancelling. */
import { refuse } from '../../src-core/errors';
import type { Runner } from './runner';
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

  async run<Name extends TaskName>(title: string, name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    const job: Job = { id: ++this.lastId, title, analysis: (input as { analysis?: string }).analysis, state: 'queued' };
    const controller = new AbortController();
    const update = (change: Partial<Job>): void => {
      Object.assign(job, change);
      this.changed(this.jobs);
    };
    this.active.set(job.id, { job, controller });
    update({});
    try {
      const output = await this.runner.run(name, input, {
        signal: controller.signal,
        started: () => update({ state: 'running' }),
        progress: (fraction, message) => update({ fraction, message: message ?? job.message }),
      });
      return controller.signal.aborted ? refuse('cancelled', 'The job was cancelled.') : output;
    } finally {
      this.active.delete(job.id);
      update({});
    }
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
