/** The state behind the API: the open project, the jobs and the settings. */
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { refuse } from '../../src-core/base/errors';
import type { FileContents } from '../../src-core/formats/contents';
import { JobList, type Job } from '../jobs/job-list';
import { Pool } from '../jobs/pool';
import type { Runner } from '../jobs/runner';
import { Connection } from '../store/connection';
import { listContents } from '../store/contents';
import { purgeDeleted } from '../store/items';
import type { Contents } from '../store/records';
import { projectName } from './file-names';
import { defaultFolders, Settings, type Folders, type KnownProject, type Preferences } from './settings';

/** Native dialogs. Each gives a path, or nothing if the user cancels. A browser has none: it uploads and downloads. */
export interface Dialogs {
  chooseProject(): Promise<string | undefined>;
  chooseTarget(title: string, suggestedPath: string): Promise<string | undefined>;
}

export interface WorkbenchOptions {
  workerFile: string;
  folders?: Folders;
  dialogs?: Dialogs;
}

export interface Project extends Contents {
  /** Changes each time a project is opened. */
  key: number;
  path: string;
  name: string;
}

export interface State {
  project: Project | null;
  knownProjects: KnownProject[];
  projectsFolder: string;
  preferences: Preferences;
  hasDialogs: boolean;
}

export type WorkbenchEvent = { state: State } | { jobs: Job[] };

export class Workbench {
  readonly settings: Settings;
  readonly dialogs?: Dialogs;
  readonly jobs: JobList;
  /** For short tasks that a form waits on, so that they never queue behind a long job. */
  readonly errands: Runner;
  /** What the files in the import dialog hold, by handle. */
  readonly imports = new Map<string, FileContents>();
  /** Where the user exported to last. */
  exportFolder?: string;
  private readonly pool: Runner;
  private readonly listeners = new Set<(event: WorkbenchEvent) => void>();
  private connection?: Connection;
  private openings = 0;

  constructor({ workerFile, folders = defaultFolders(), dialogs }: WorkbenchOptions) {
    this.settings = new Settings(folders);
    this.dialogs = dialogs;
    this.pool = new Pool(workerFile, Math.max(2, availableParallelism() - 1));
    this.errands = new Pool(workerFile, 2);
    this.jobs = new JobList(this.pool, (jobs) => this.emit({ jobs }));
  }

  get file(): Connection {
    return this.connection ?? refuse('not-found', 'No project is open.');
  }

  get hasProject(): boolean {
    return this.connection !== undefined;
  }

  get state(): State {
    const file = this.connection;
    return {
      project: file
        ? { key: this.openings, path: file.path, name: projectName(file.path), ...listContents(file) }
        : null,
      knownProjects: this.settings.knownProjects(),
      projectsFolder: this.settings.folders.projects,
      preferences: this.settings.preferences,
      hasDialogs: this.dialogs !== undefined,
    };
  }

  /** Returns the function that ends the subscription. */
  subscribe(listener: (event: WorkbenchEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  announce(): void {
    if (this.listeners.size > 0) this.emit({ state: this.state });
  }

  private emit(event: WorkbenchEvent): void {
    for (const listener of this.listeners) listener(event);
  }

  /** Makes a change to the project that `file` holds, unless the user has left that project meanwhile. */
  change<T>(file: Connection, change: (file: Connection) => T): T {
    if (file !== this.connection) refuse('cancelled', 'The project was closed.');
    const outcome = file.transaction(() => change(file));
    this.announce();
    return outcome;
  }

  /** If the file is refused, the project that was open stays open. */
  open(path: string): void {
    const opened = new Connection(resolve(path));
    try {
      listContents(opened);
    } catch (error) {
      opened.close();
      throw error;
    }
    this.closeProject();
    this.connection = opened;
    this.openings++;
    this.settings.remember(opened.path);
    this.announce();
  }

  closeProject(): void {
    const file = this.connection;
    if (!file) return;
    this.connection = undefined;
    this.jobs.cancelAll();
    try {
      purgeDeleted(file);
    } catch (error) {
      console.error(`Deleted items stay hidden in the project. ${(error as Error).message}`);
    } finally {
      file.close();
    }
  }

  async close(): Promise<void> {
    this.closeProject();
    this.jobs.cancelAll();
    await Promise.all([this.pool.close(), this.errands.close()]);
  }
}
