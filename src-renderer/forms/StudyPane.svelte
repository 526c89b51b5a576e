<!-- The form of an analysis, generated from its declaration. -->
<script lang="ts">
  import { ChevronLeft, CircleQuestionMark, Play } from '@lucide/svelte';
  import ModeTargets from '../live/ModeTargets.svelte';
  import { describeFailure } from '../state/notices.svelte';
  import { session } from '../state/session.svelte';
  import { workspace } from '../state/workspace.svelte';
  import Banner from '../widgets/Banner.svelte';
  import IconButton from '../widgets/IconButton.svelte';
  import FieldSet from './FieldSet.svelte';
  import { provideForm, relevantFields } from './form-state.svelte';
  import type { StudyForm } from './study-form.svelte';

  const props: { form: StudyForm } = $props();
  // svelte-ignore state_referenced_locally (the pane is made anew for each form)
  const form = provideForm(props.form) as StudyForm;
  const analysis = $derived(session.analysis(form.analysis));
  const poleLists = $derived(form.handles.find((handles) => handles.gesture === 'drag-poles'));
  const runLabel = $derived(form.result === undefined ? 'Run' : 'Run again');
  const isErrorInPlace = $derived(
    relevantFields(form.fields, form.options ?? {}).some(({ name }) => form.errorAt(`options.${name}`)),
  );

  function showAnalyses(): void {
    workspace.newStudy = undefined;
    workspace.open(form.model);
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    void form.run();
  }
</script>

<div class="pane-head">
  <IconButton icon={ChevronLeft} label="All analyses" onclick={showAnalyses} />
  <h2 class="grow clip">{analysis?.title ?? form.analysis}</h2>
  <IconButton
    icon={CircleQuestionMark}
    label="Help on this analysis"
    onclick={() => (workspace.dialog = { type: 'help', topic: form.analysis })}
  />
</div>
<form id="study-form" novalidate {onsubmit}>
  <div class="pane-body stack">
    <p class="muted small">{analysis?.purpose}</p>
    {#if analysis && form.fields.length === 0}
      <p class="muted small">It needs no options.</p>
    {:else if form.options}
      {#key form.edition}
        {#if poleLists}<ModeTargets {form} lists={poleLists} />{/if}
        <FieldSet
          fields={form.fields}
          path="options"
          values={form.options}
          omit={poleLists ? [poleLists.sets, poleLists.replaced] : []}
          onchange={(change) => form.change(change)}
        />
      {/key}
    {:else}
      <progress aria-label="Choosing options that suit the model"></progress>
    {/if}
  </div>
  <div class="pane-foot stack">
    {#if form.failure && !isErrorInPlace}<Banner tone="failure" text={describeFailure(form.failure)} />{/if}
    <div class="row">
      <button class="button primary grow" title="Ctrl+Enter" disabled={form.running || !form.options || !analysis}>
        <Play />{form.running ? 'Running…' : runLabel}
      </button>
      {#if form.result !== undefined}
        <button
          type="button"
          class="button"
          title="Keep this result as it is, and add another"
          disabled={form.running || !form.options || !analysis}
          onclick={() => form.run(true)}
        >
          Run as new
        </button>
      {/if}
    </div>
  </div>
</form>

<style>
  .pane-head {
    gap: 2px;
    padding-left: 6px;
  }
  form {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  progress {
    width: 100%;
  }
</style>
