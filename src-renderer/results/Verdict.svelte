<!-- The mark beside an answer. It is green only if there are checks, all have passed, and nothing warns. -->
<script lang="ts">
  import { CircleDashed, Check as Passed, TriangleAlert } from '@lucide/svelte';
  import type { Check } from '../../src-core/analyses/analysis';
  import { counted } from '../../src-core/base/format';
  import { NOT_CHECKED } from '../../src-core/figures/evidence-words';

  const { checks, warnings }: { checks: Check[]; warnings: string[] } = $props();
  const doubts = $derived(checks.filter(({ verdict }) => verdict !== 'pass').length);
  const isDoubtful = $derived(doubts > 0 || warnings.length > 0);
</script>

<button
  class="badge"
  class:warn={isDoubtful}
  class:good={!isDoubtful && checks.length > 0}
  data-verdict
  onclick={() => document.getElementById('checks')?.scrollIntoView()}
>
  {#if checks.length === 0}
    <CircleDashed />{NOT_CHECKED}
  {:else if doubts > 0}
    <TriangleAlert />{doubts} of {counted(checks.length, 'check')} in doubt
  {:else if warnings.length > 0}
    <TriangleAlert />{counted(warnings.length, 'warning')}; {counted(checks.length, 'check')} passed
  {:else}
    <Passed />{counted(checks.length, 'check')} passed
  {/if}
</button>
