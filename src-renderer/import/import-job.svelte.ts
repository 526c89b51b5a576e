/** The state of the import dialog: files, what they hold, and the plan for making a model of them. */
import type { ReadOptions } from '../../src-core/formats/contents';
import type { ImportPlan } from '../../src-core/formats/roles';
import type { ImportCheck } from '../../src-main/jobs/tasks/imports';
import type { OutputOf } from '../../src-main/workbench/api';
import { call, failureOf } from '../client';
import { attempt, describeFailure } from '../state/notices.svelte';
import { upload } from '../state/transfer';

export class SourceFile {
  options = $state.raw<ReadOptions>({});
  contents = $state.raw<OutputOf<'readImportFile'>>();
  error = $state('');
  reading = $state(false);
  /** The latest contents said that it is a text table. */
  isTable = $state(false);

  constructor(readonly file: File) {}

  async read(): Promise<void> {
    this.reading = true;
    const { options } = this;
    try {
      const contents = await call('readImportFile', { ...(await upload(this.file)), options });
      if (options !== this.options) return void (await call('releaseImportFiles', { handles: [contents.handle] }));
      this.release();
      [this.contents, this.error, this.isTable] = [contents, '', contents.isTable];
    } catch (error) {
      this.release();
      this.error = describeFailure(failureOf(error));
    }
    this.reading = false;
  }

  release(): void {
    const handle = this.contents?.handle;
    this.contents = undefined;
    if (handle) void attempt(() => call('releaseImportFiles', { handles: [handle] }));
  }
}

export class ImportJob {
  sources = $state.raw<SourceFile[]>([]);
  /** What the names suggest, the likeliest first. */
  guesses = $state.raw<ImportPlan[]>([]);
  plan = $state.raw<ImportPlan>();
  check = $state.raw<ImportCheck>();
  /** For `plan` as it now is. */
  isChecked = $state(false);
  /** Counts the changes of the files and the plan. A guess that comes after a later change is dropped. */
  private changes = 0;

  /** A plan counts files among these. */
  get files(): OutputOf<'readImportFile'>[] {
    return this.sources.flatMap(({ contents }) => contents ?? []);
  }

  get handles(): string[] {
    return this.files.map(({ handle }) => handle);
  }

  get isAmbiguous(): boolean {
    return this.files.some(({ ambiguities }) => ambiguities.length > 0);
  }

  async add(files: File[]): Promise<void> {
    if (files.length === 0) return;
    const added = files.map((file) => new SourceFile(file));
    this.sources = [...this.sources, ...added];
    this.plan = undefined;
    this.changes++;
    await Promise.all(added.map((source) => source.read()));
    await this.guess();
  }

  async remove(source: SourceFile): Promise<void> {
    source.release();
    this.sources = this.sources.filter((other) => other !== source);
    this.plan = undefined;
    this.changes++;
    await this.guess();
  }

  /** Reads a file again with other options. The roles stay if all their variables are still there. */
  async reread(source: SourceFile, options: ReadOptions): Promise<void> {
    const count = this.files.length;
    source.options = { ...source.options, ...options };
    await source.read();
    const { plan } = this;
    const survives = Object.values(plan?.roles ?? {}).every(({ file, variable }) =>
      this.files[file]?.variables.some(({ name }) => name === variable),
    );
    await (plan && survives && count === this.files.length ? this.setPlan(plan) : this.guess());
  }

  private async guess(): Promise<void> {
    if (this.sources.some(({ reading }) => reading)) return;
    const change = ++this.changes;
    const guesses = await attempt(() => call('guessImport', { handles: this.handles }));
    if (change !== this.changes) return;
    this.guesses = guesses ?? [];
    await this.setPlan(this.guesses[0]);
  }

  async chooseKind(kind: ImportPlan['kind']): Promise<void> {
    const change = ++this.changes;
    const plans = await attempt(() => call('guessImport', { handles: this.handles, kind }));
    if (change === this.changes) await this.setPlan(plans?.[0]);
  }

  async setPlan(plan?: ImportPlan): Promise<void> {
    this.changes++;
    this.plan = plan;
    this.isChecked = false;
    const check = plan && (await attempt(() => call('checkImport', { handles: this.handles, plan })));
    if (plan === this.plan) [this.check, this.isChecked] = [check, true];
  }
}
