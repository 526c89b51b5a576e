<!-- What is known of a model: the sentence of each of its results. -->
<script lang="ts">
  import { ChartLine } from '@lucide/svelte';
  import type { ModelEntry } from '../../src-main/store/records';
  import ResultMarks from '../results/ResultMarks.svelte';
  import { session } from '../state/session.svelte';
  import { workspace } from '../state/workspace.svelte';
  import Empty from '../widgets/Empty.svelte';

  const { entry }: { entry: ModelEntry } = $props();
</script>

{#each session.results.filter(({ model }) => model === entry.id) as result (result.id)}
  {@const { id, name, summary } = result}
  <button class="card stack tight" onclick={() => workspace.open(id)}>
    <span class="row">
      <b>{name}</b>
      <ResultMarks {result} />
    </span>
    <span class="muted">{summary}</span>
  </button>
{:else}
  <Empty icon={ChartLine} title="No results yet" text="Choose an analysis on the right." />
{/each}

<style>
  b {
    font-weight: 600;
  }
  button:hover {
    border-color: var(--accent);
  }
</style>
