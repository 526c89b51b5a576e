<script lang="ts">
  import { Check, FilePlus, Layers } from '@lucide/svelte';
  import { compareResults } from '../../src-core/figures/comparison';
  import { counted } from '../../src-core/figures/format';
  import type { ComparisonEntry } from '../../src-main/store/records';
  import { call } from '../client';
  import FigureGrid from '../figures/FigureGrid.svelte';
  import PageHeader from '../project/PageHeader.svelte';
  import { composer } from '../report/composer.svelte';
  import DataTable from '../results/DataTable.svelte';
  import { refresh } from '../state/actions';
  import { load } from '../state/load.svelte';
  import { describeFailure } from '../state/notices.svelte';
  import { session } from '../state/session.svelte';
  import { workspace } from '../state/workspace.svelte';
  import Banner from '../widgets/Banner.svelte';
  import Empty from '../widgets/Empty.svelte';

  const { entry }: { entry: ComparisonEntry } = $props();
  const members = $derived(entry.results.map((id) => session.result(id)!));
  const stale = $derived(members.filter((result) => result.stale).map(({ id }) => id));
  const isInReport = $derived(composer.includes(entry.id));
  const overlay = load(
    () => members.map((result) => result.id + result.finished + session.fullName(result)).join(),
    async () => {
      const parts = members.map(async ({ id, name, model }) => ({
        name,
        modelName: session.model(model)!.name,
        view: (await call('getResult', { id })).view,
      }));
      return compareResults(await Promise.all(parts));
    },
  );
</script>

<div class="page">
  <PageHeader {entry}>
    {#snippet subtitle()}Comparison of {counted(members.length, 'result')}{/snippet}
    <button class="button" onclick={() => (isInReport ? workspace.open('report') : composer.add(entry.id))}>
      {#if isInReport}<Check />In the report{:else}<FilePlus />Add to report{/if}
    </button>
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
    {@const { figures, tables } = overlay.value}
    <FigureGrid {figures} />
    {#each tables as table (table.id)}<DataTable {table} />{/each}
    {#if figures.length + tables.length === 0}
      <Empty icon={Layers} title="Nothing to overlay" text="Tick results that share a figure, on the right." />
    {/if}
  {/if}
  {#each members as result (result.id)}
    <p class="small">
      <button class="link" onclick={() => workspace.open(result.id)}>{session.fullName(result)}</button>
      {#if result.doubtful}<span class="badge warn">with warnings</span>{/if}
      <span class="muted">{result.summary}</span>
    </p>
  {/each}
</div>
