<!-- In a list: what speaks against taking a result at its word. -->
<script lang="ts">
  import { NOT_CHECKED, NOT_CHECKED_REASON } from '../../src-core/figures/evidence-words';
  import type { ResultEntry } from '../../src-main/store/records';

  const { result }: { result: ResultEntry } = $props();
</script>

{#if result.stale}<span class="badge warn">stale</span>{/if}
{#if result.doubtful}<span class="badge warn">with warnings</span>{/if}
{#if !result.checked}<span class="badge" title={NOT_CHECKED_REASON}>{NOT_CHECKED.toLowerCase()}</span>{/if}
