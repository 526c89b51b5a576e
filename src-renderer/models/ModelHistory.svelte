<script lang="ts">
  import type { ModelEntry } from '../../src-main/store/records';
  import { call } from '../client';
  import { load } from '../state/load.svelte';
  import { attempt } from '../state/notices.svelte';
  import { formatTime } from '../widgets/time';

  const { entry }: { entry: ModelEntry } = $props();
  const revisions = load(
    () => entry.revision,
    () => call('listRevisions', { id: entry.id }),
  );
</script>

<section class="card" aria-label="History">
  <table class="data">
    <thead>
      <tr><th>Revision</th><th>Change</th><th>Model</th><th>Saved</th><th><span class="unseen">Restore</span></th></tr>
    </thead>
    <tbody>
      {#each revisions.value ?? [] as { number, change, summary, created } (number)}
        <tr>
          <th scope="row">{number}</th>
          <td>{change}</td>
          <td class="muted">{summary}</td>
          <td class="muted">{formatTime(created)}</td>
          <td class="number">
            {#if number === entry.revision}
              <span class="badge good">current</span>
            {:else}
              <button
                class="button"
                aria-label="Restore revision {number}"
                onclick={() => attempt(() => call('restoreRevision', { id: entry.id, revision: number }))}
              >
                Restore
              </button>
            {/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</section>
