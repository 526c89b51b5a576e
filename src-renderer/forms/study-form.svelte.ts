/** The options of one analysis on one model: before its first run, or beside a stored result. */
import type { Handles } from '../../src-core/figures/handles';
import type { Field } from '../../src-core/values/fields';
import type { ResultEntry } from '../../src-main/store/records';
import type { OutputOf } from '../../src-main/workbench/api';
import { call, failureOf } from '../client';
import { attempt, notices } from '../state/notices.svelte';
import { session } from '../state/session.svelte';
import { offer } from '../state/showing';
import { workspace } from '../state/workspace.svelte';
import { beforeRun } from './before-run';
import { filledValues, FormState, type Values } from './form-state.svelte';
import { withOnlyTest } from './measurements';

/** The figures of a result that ran faster than this follow every change of an option. */
const LIVE_SECONDS = 0.5;
/** A drag that has rested this long gets its figures in full. */
const REST_MS = 300;

export class StudyForm extends FormState {
  options = $state.raw<Values>();
  stored = $state.raw<OutputOf<'getResult'>>();
  /** What the changed options give. It is not in the project. */
  preview = $state.raw<OutputOf<'previewStudy'>>();
  running = $state(false);
  private readonly project = session.project?.key;
  private storedAt?: string;
  private previewing = false;
  private resting?: ReturnType<typeof setTimeout>;

  constructor(
    readonly model: number,
    readonly analysis: string,
    readonly result?: number,
  ) {
    super();
  }

  get fields(): Field[] {
    return session.analysis(this.analysis)?.options ?? [];
  }

  get handles(): readonly Handles[] {
    return session.analysis(this.analysis)?.handles ?? [];
  }

  get isChanged(): boolean {
    return this.stored !== undefined && this.options !== this.stored.options;
  }

  private get isQuick(): boolean {
    return (session.result(this.result ?? 0)?.seconds ?? Infinity) < LIVE_SECONDS;
  }

  get request(): { model: number; analysis: string; options: Values; seed?: number } {
    const { model, analysis } = this;
    const options = filledValues(this.fields, this.options ?? {});
    return { model, analysis, options, seed: session.result(this.result ?? 0)?.seed };
  }

  /** Fills the form: with a suggestion, or from the result as it was when it `finished`. */
  async load(finished?: string): Promise<void> {
    if (this.options && finished === this.storedAt) return;
    this.storedAt = finished;
    try {
      // The suggestion has to suit the model on screen. Edits that cannot be saved are reported by Run.
      if (this.result === undefined) await workspace.drafts[this.model]?.save();
      this.sampleTime = await call('getSampleTime', { model: this.model });
      if (this.result === undefined) {
        const { model, analysis } = this;
        this.options = withOnlyTest(analysis, await call('suggestOptions', { model, analysis }));
      } else {
        const stored = await call('getResult', { id: this.result });
        if (finished !== this.storedAt) return;
        this.stored = stored;
        this.discard();
      }
    } catch (error) {
      this.failure = failureOf(error);
      this.options ??= {};
    }
  }

  /** @param live Preview the change however long the analysis takes: it came from a figure. */
  change(change: Values, live: boolean = false): void {
    this.options = { ...this.options, ...change };
    this.failure = undefined;
    if (this.result !== undefined && (live || this.isQuick)) void this.follow();
    else this.preview = undefined;
  }

  discard(): void {
    this.options = this.stored?.options;
    this.preview = undefined;
    this.startOver();
  }

  /** One preview runs at a time, and the next takes the newest options, so a drag never builds a queue. */
  private async follow(): Promise<void> {
    if (this.previewing) return;
    this.previewing = true;
    clearTimeout(this.resting);
    for (let shown: Values | undefined; this.isChanged && shown !== this.options;) {
      shown = this.options;
      try {
        const { request } = this;
        await beforeRun(request);
        const preview = await call('previewStudy', { ...request, isDraft: this.isQuick });
        if (this.isChanged) this.preview = preview;
      } catch (error) {
        const failure = failureOf(error);
        if (failure.code === 'cancelled') break;
        if (shown === this.options) this.failure = failure;
      }
    }
    this.previewing = false;
    this.resting = setTimeout(() => this.completeDraft(), REST_MS);
  }

  private async completeDraft(): Promise<void> {
    const { options, preview: draft } = this;
    if (!draft?.view.isDraft || this.failure) return;
    const preview = await attempt(() => call('previewStudy', this.request));
    if (preview && options === this.options && draft === this.preview) this.preview = preview;
  }

  /** Runs in the place of the form's result, or else as a new one. */
  async run(asNew: boolean = false): Promise<void> {
    if (this.running || !this.options) return;
    this.running = true;
    try {
      if (!(await this.settle())) return;
      this.failure = undefined;
      const { options, request, result } = this;
      await beforeRun(request);
      if (result !== undefined && !asNew) await call('updateResult', { id: result, options: request.options });
      else this.show(await call('runStudy', request), options);
    } catch (error) {
      const failure = failureOf(error);
      if (failure.code !== 'cancelled') this.failure = failure;
      if (!this.isInView) notices.fail(failure);
    } finally {
      this.running = false;
    }
  }

  private get isInView(): boolean {
    if (session.project?.key !== this.project) return false;
    return this.result === undefined
      ? workspace.active === this.model && workspace.newStudy === this
      : workspace.active === this.result;
  }

  /** A result that arrives after the user has turned to something else does not take the screen. */
  private show(id: number, ranWith?: Values): void {
    if (this.isInView) workspace.open(id);
    else if (session.project?.key === this.project) offer(id);
    if (workspace.newStudy === this) workspace.newStudy = undefined;
    if (this.stored && this.options === ranWith) this.discard();
  }
}

export function beginStudy(model: number, analysis: string): void {
  workspace.newStudy = new StudyForm(model, analysis);
  workspace.open(model);
  void workspace.newStudy.load();
}

export function formOfResult({ id, model, analysis }: ResultEntry): StudyForm {
  return (workspace.forms[id] ??= new StudyForm(model, analysis, id));
}
