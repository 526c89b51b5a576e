<script lang="ts">
  import type { ComparisonEntry } from '../../src-main/store/records';
  import { call } from '../client';
  import { attempt } from '../state/notices.svelte';
  import { session } from '../state/session.svelte';
  import { comparableWith } from './comparable';
  import ResultChoices from './ResultChoices.svelte';

  const { entry }: { entry: ComparisonEntry } = $props();
  const members = $derived(entry.results.map((id) => session.result(id)!));
</script>

<div class="pane-head"><h2>Results to overlay</h2></div>
<div class="pane-body stack">
  <ResultChoices
    offered={members.length > 0 ? comparableWith(members) : session.results}
    chosen={entry.results}
    onchange={(results) => attempt(() => call('setComparison', { id: entry.id, results }))}
  />
</div>
