<!-- Puts an item into the report, and then leads there. -->
<script lang="ts">
  import { Check, FilePlus } from '@lucide/svelte';
  import { workspace } from '../state/workspace.svelte';
  import { composer } from './composer.svelte';

  const { id }: { id: number } = $props();
  const isInReport = $derived(composer.includes(id));
</script>

<button class="button" onclick={() => (isInReport ? workspace.open('report') : composer.add(id))}>
  {#if isInReport}<Check />In the report{:else}<FilePlus />Add to report{/if}
</button>
