<script lang="ts">
  import { Check as Passed, TriangleAlert } from '@lucide/svelte';
  import type { Check } from '../../src-core/analyses/analysis';
  import { formatNumber } from '../../src-core/base/format';
  import { NOT_CHECKED, NOT_CHECKED_REASON } from '../../src-core/figures/evidence-words';

  const { checks }: { checks: Check[] } = $props();
</script>

<section id="checks" class="card" aria-label="Checks">
  {#if checks.length === 0}
    <p><b>{NOT_CHECKED}.</b> {NOT_CHECKED_REASON}</p>
  {:else}
    <table class="data">
      <thead>
        <tr><th>Check</th><th class="number">Value</th><th class="number">Limit</th><th>Verdict</th></tr>
      </thead>
      <tbody>
        {#each checks as { name, sentence, value, limit, verdict }, index (index)}
          <tr>
            <th scope="row">
              {name}
              <p class="muted small">{sentence}</p>
            </th>
            <td class="number">{formatNumber(value, 3)}</td>
            <td class="number muted">{formatNumber(limit, 3)}</td>
            <td>
              {#if verdict === 'pass'}
                <span class="badge good"><Passed />pass</span>
              {:else}
                <span class="badge warn"><TriangleAlert />warn</span>
              {/if}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
</section>

<style>
  section {
    padding: 4px;
  }
  p {
    font-weight: 400;
  }
  tbody tr {
    vertical-align: baseline;
  }
</style>
