<script lang="ts">
  import { FileChartLine } from '@lucide/svelte';
  import { session } from '../state/session.svelte';
  import { formatTime } from '../widgets/time';

  const { most = Infinity, onchoose }: { most?: number; onchoose: (path: string) => unknown } = $props();
</script>

<div>
  {#each session.state.knownProjects.slice(0, most) as { path, name, modified } (path)}
    <button type="button" class="row" title={path} onclick={() => onchoose(path)}>
      <FileChartLine color="var(--muted)" />
      <span class="grow">
        <span class="clip name">{name}</span>
        <span class="clip muted small">{formatTime(modified)}</span>
      </span>
    </button>
  {:else}
    <p class="muted">None yet. The projects that you make will be listed here.</p>
  {/each}
</div>

<style>
  button {
    gap: 10px;
    width: 100%;
    padding: 5px 10px;
    border-radius: var(--radius);
  }
  button:hover {
    background: var(--hover);
  }
  .clip {
    display: block;
  }
  .name {
    font-weight: 500;
  }
</style>
