<script lang="ts">
  import { untrack } from 'svelte';
  import type { ModelEntry } from '../../src-main/store/records';
  import { provideForm } from '../forms/form-state.svelte';
  import ExportMenu from '../project/ExportMenu.svelte';
  import PageHeader from '../project/PageHeader.svelte';
  import { describeFailure } from '../state/notices.svelte';
  import { refresh } from '../state/refresh';
  import { session } from '../state/session.svelte';
  import { workspace } from '../state/workspace.svelte';
  import Banner from '../widgets/Banner.svelte';
  import Segments from '../widgets/Segments.svelte';
  import { draftOf } from './draft.svelte';
  import ModelEditor from './ModelEditor.svelte';
  import ModelHistory from './ModelHistory.svelte';
  import ModelResults from './ModelResults.svelte';

  const SECTIONS = ['Definition', 'Results', 'History'] as const;
  const { entry }: { entry: ModelEntry } = $props();
  // svelte-ignore state_referenced_locally (the page is made anew for each model)
  const draft = draftOf(entry.id);
  provideForm(draft);
  const kind = $derived(session.kind(entry.kind));
  const parent = $derived(session.result(entry.parent ?? 0));
  const isErrorInPlace = $derived(kind?.fields.some(({ name }) => draft.errorAt(`model.${name}`)));
  let section = $state<(typeof SECTIONS)[number]>('Definition');
  $effect(() => {
    const { revision } = entry;
    void untrack(() => draft.load(revision));
  });
</script>

<div class="page">
  <PageHeader {entry}>
    {#snippet subtitle()}
      {kind?.title} · {entry.summary} · revision {entry.revision}
    {/snippet}
    <ExportMenu {entry} />
  </PageHeader>
  {#if parent && entry.stale}
    <Banner tone="warning" text="This model is stale: what it was made from has changed.">
      <button class="button" onclick={() => refresh([parent.id])}>Run again</button>
    </Banner>
  {/if}
  <div class="row">
    <Segments label="Section" choices={SECTIONS} value={section} onchange={(next) => (section = next)} />
    <span class="grow"></span>
    {#if parent}
      <p class="muted small clip">
        Made by <button class="link" onclick={() => workspace.open(parent.id)}>{session.fullName(parent)}</button>
      </p>
    {/if}
  </div>
  {#if section === 'History'}
    <ModelHistory {entry} />
  {:else if section === 'Results'}
    <ModelResults {entry} />
  {:else if kind && draft.values}
    {#key draft.edition}<ModelEditor {kind} {draft} />{/key}
  {/if}
  {#if draft.failure && !isErrorInPlace}<Banner tone="failure" text={describeFailure(draft.failure)} />{/if}
</div>
{#if draft.changed.length > 0}
  <div class="pane-foot row">
    <p class="grow muted">These edits are not saved yet. An analysis saves them first.</p>
    <button class="button" onclick={() => draft.discard()}>Discard</button>
    <button class="button primary" disabled={draft.saving} onclick={() => draft.save()}>
      Save as revision {entry.revision + 1}
    </button>
  </div>
{/if}

<style>
  .pane-foot {
    background: var(--surface);
  }
</style>
