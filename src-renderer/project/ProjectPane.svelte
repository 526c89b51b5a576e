<script lang="ts">
  import { RefreshCw } from '@lucide/svelte';
  import { counted } from '../../src-core/base/format';
  import { refresh } from '../state/refresh';
  import { session } from '../state/session.svelte';
  import PaneSearch from '../widgets/PaneSearch.svelte';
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

<PaneSearch id="project-search" label="Search the project" placeholder="Search names, tags, notes" bind:query />
<ProjectTree query={query.trim()} />
{#if stale > 0}
  <div class="pane-foot row">
    <span class="grow warn small">{counted(stale, 'stale result')}</span>
    <button class="button" disabled={refreshing} onclick={refreshAll}><RefreshCw />Run all</button>
  </div>
{/if}
