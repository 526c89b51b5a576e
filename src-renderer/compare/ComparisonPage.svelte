<script lang="ts">
  import { Layers } from '@lucide/svelte';
  import { counted } from '../../src-core/base/format';
  import { compareResults } from '../../src-core/figures/comparison';
  import type { ComparisonEntry } from '../../src-main/store/records';
  import { call } from '../client';
  import FigureGrid from '../figures/FigureGrid.svelte';
  import PageHeader from '../project/PageHeader.svelte';
  import ReportButton from '../report/ReportButton.svelte';
  import DataTable from '../results/DataTable.svelte';
  import ResultMarks from '../results/ResultMarks.svelte';
  import { load } from '../state/load.svelte';
  import { attempt, describeFailure } from '../state/notices.svelte';
  import { refresh } from '../state/refresh';
  import { session } from '../state/session.svelte';
  import { workspace } from '../state/workspace.svelte';
  import Banner from '../widgets/Banner.svelte';
  import Empty from '../widgets/Empty.svelte';
  import { extend, extensionsOf } from './common-range';

  const { entry }: { entry: ComparisonEntry } = $props();
  const members = $derived(entry.results.map((id) => session.result(id)!));
  const stale = $derived(members.filter((result) => result.stale).map(({ id }) => id));
  const overlay = load(
    () => members.map((result) => result.id + result.finished + session.fullName(result)).join(),
    async () => {
      const parts = members.map(async ({ id, name, model, analysis }) => ({
        id,
        name,
        analysis,
        modelName: session.model(model)!.name,
        sampleTime: await call('getSampleTime', { model }),
        ...(await call('getResult', { id })),
      }));
      const results = await Promise.all(parts);
      return { ...compareResults(results), extensions: extensionsOf(results) };
    },
  );
</script>

<div class="page">
  <PageHeader {entry}>
    {#snippet subtitle()}Comparison of {counted(members.length, 'result')}{/snippet}
    <ReportButton id={entry.id} />
  </PageHeader>
  {#if stale.length > 0}
    <Banner
      tone="warning"
      text="{counted(stale.length, 'result')} in this comparison came from a model that has changed since."
    >
      <button class="button" onclick={() => refresh(stale)}>Bring up to date</button>
    </Banner>
  {/if}
  {#if overlay.failure}
    <Banner tone="failure" text={describeFailure(overlay.failure)} />
  {:else if overlay.value}
    {@const { figures, tables, extensions } = overlay.value}
    {#if extensions.length > 0}
      <Banner tone="info" text="These responses were computed over different frequency ranges.">
        <button class="button" onclick={() => attempt(() => extend(extensions))}>Run over one range</button>
      </Banner>
    {/if}
    <FigureGrid {figures} />
    {#each tables as table (table.id)}<DataTable {table} />{/each}
    {#if figures.length + tables.length === 0}
      <Empty icon={Layers} title="Nothing to overlay" text="Tick results that share a figure, on the right." />
    {/if}
  {/if}
  {#each members as result (result.id)}
    <p class="small">
      <button class="link" onclick={() => workspace.open(result.id)}>{session.fullName(result)}</button>
      <ResultMarks {result} />
      <br /><span class="muted">{result.summary}</span>
    </p>
  {/each}
</div>
