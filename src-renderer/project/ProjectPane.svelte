<script lang="ts">
  import { RefreshCw, Search } from '@lucide/svelte';
  import { counted } from '../../src-core/figures/format';
  import { refresh } from '../state/actions';
  import { session } from '../state/session.svelte';
  import ProjectTree from './ProjectTree.svelte';

  let query = $state('');
  let refreshing = $state(false);
  const stale = $derived(session.results.filter((result) => result.stale).length);

  async function refreshAll(): Promise<void> {
    refreshing = true;
    await refresh();
    refreshing = false;
  }
</script>

<div class="pane-head">
  <Search color="var(--muted)" />
  <input
    id="project-search"
    class="bare grow"
    type="search"
    aria-label="Search the project"
    placeholder="Search names, tags, notes"
    bind:value={query}
  />
</div>
<ProjectTree query={query.trim()} />
{#if stale > 0}
  <div class="pane-foot row">
    <span class="grow warn small">{counted(stale, 'stale result')}</span>
    <button class="button" disabled={refreshing} onclick={refreshAll}><RefreshCw />Run all</button>
  </div>
{/if}

<style>
  input {
    height: 28px;
    padding-left: 2px;
  }
</style>
