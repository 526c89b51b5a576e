<!-- From the top: the answer, warnings, figures, tables, checks, and where it came from. -->
<script lang="ts">
  import { Layers } from '@lucide/svelte';
  import { untrack } from 'svelte';
  import type { ResultEntry } from '../../src-main/store/records';
  import { call } from '../client';
  import FigureGrid from '../figures/FigureGrid.svelte';
  import { formOfResult } from '../forms/study-form.svelte';
  import { liveControl } from '../live/controls';
  import ExportMenu from '../project/ExportMenu.svelte';
  import PageHeader from '../project/PageHeader.svelte';
  import ReportButton from '../report/ReportButton.svelte';
  import { attempt, describeFailure } from '../state/notices.svelte';
  import { refresh } from '../state/refresh';
  import { session } from '../state/session.svelte';
  import { copyText, receive } from '../state/transfer';
  import { workspace } from '../state/workspace.svelte';
  import Banner from '../widgets/Banner.svelte';
  import Checks from './Checks.svelte';
  import DataTable from './DataTable.svelte';
  import DerivedModels from './DerivedModels.svelte';
  import KeyValues from './KeyValues.svelte';
  import Provenance from './Provenance.svelte';
  import Verdict from './Verdict.svelte';

  const { entry }: { entry: ResultEntry } = $props();
  const form = $derived(formOfResult(entry));
  const { id, finished } = $derived(entry);
  const shown = $derived(form.preview ?? form.stored);
  /** What stands above the figures keeps its height during a drag, or the plot would jump under the pointer. */
  let answer = $state<HTMLElement>();
  let heldHeight = $state<number>();
  $effect(() => {
    const time = finished;
    void untrack(() => form.load(time));
  });

  const studyText = (): Promise<string> => call('getStudyText', { id });
  const studyActions = [
    { label: 'Copy as a study file', run: () => attempt(async () => copyText(await studyText(), 'the study')) },
    {
      label: 'Save as a study file',
      run: () => receive(studyText().then((text) => call('exportText', { title: entry.name, format: 'json', text }))),
    },
  ];
</script>

<svelte:window onpointerup={() => (heldHeight = undefined)} />

<div class="page">
  <PageHeader {entry}>
    {#snippet subtitle()}
      <button class="link" onclick={() => workspace.open(entry.model)}>{session.model(entry.model)?.name}</button>
      · revision {entry.revision}{entry.method ? ` · ${entry.method}` : ''}
    {/snippet}
    {#if form.preview}
      <span class="badge warn">Preview, not saved</span>
      <button class="button" onclick={() => form.discard()}>Discard</button>
      <button class="button primary" disabled={form.running} onclick={() => form.run()}>Keep</button>
    {:else}
      <button class="button" onclick={() => (workspace.dialog = { type: 'compare', id })}><Layers />Compare</button>
      <ReportButton {id} />
      <ExportMenu {entry} more={studyActions} />
    {/if}
  </PageHeader>
  {#if entry.stale}
    <Banner tone="warning" text="This result is stale: a model that it rests on has changed since it ran.">
      <button class="button" onclick={() => refresh([id])}>Bring up to date</button>
    </Banner>
  {/if}
  {#if shown}
    {@const { view, warnings, checks, derivedModels } = shown}
    <div class="stack answer" bind:this={answer} style:height={heldHeight && `${heldHeight}px`}>
      <section class="card stack" aria-label="Answer">
        <div class="row lead">
          <h2 class="grow" data-summary>{view.summary.replace(/(\d) (?=%|Hz|dB|rad\/s|s\b)/g, '$1\u00a0')}</h2>
          <Verdict {checks} {warnings} />
        </div>
        <KeyValues values={view.values} />
        <DerivedModels result={id} models={derivedModels} disabled={Boolean(form.preview)} />
      </section>
      {#each warnings as text, index (index)}<Banner tone="warning" {text} />{/each}
    </div>
    <div data-draft={view.isDraft} onpointerdowncapture={() => (heldHeight = answer?.getBoundingClientRect().height)}>
      <FigureGrid figures={view.figures} tables={view.tables} controlOf={(figure) => liveControl(form, figure)} />
    </div>
    {#each view.tables.filter(({ selects }) => !view.figures.some((figure) => figure.id === selects)) as table, index (index)}
      <DataTable {table} />
    {/each}
    <Checks {checks} />
    {#if !form.preview}<Provenance {entry} options={form.stored!.options} />{/if}
  {:else if form.failure}
    <Banner tone="failure" text={describeFailure(form.failure)} />
  {/if}
</div>

<style>
  .answer {
    gap: 8px;
    overflow: hidden;
  }
  section {
    gap: 8px;
    padding-block: 10px;
  }
  .lead {
    gap: 14px;
    align-items: start;
  }
  h2 {
    font-size: 14px;
    font-weight: 500;
    overflow-wrap: anywhere;
  }
</style>
