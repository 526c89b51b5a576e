<!-- The project on the left, the tabs in the centre, and what goes with the tab in view on the right. -->
<script lang="ts">
  import { ChartLine, Import, SlidersHorizontal } from '@lucide/svelte';
  import ProjectPane from '../project/ProjectPane.svelte';
  import { COMMANDS } from '../state/commands';
  import { session } from '../state/session.svelte';
  import { workspace } from '../state/workspace.svelte';
  import Empty from '../widgets/Empty.svelte';
  import Guard from './Guard.svelte';
  import { pageOf, SINGLE_PAGES } from './pages';
  import Splitter from './Splitter.svelte';
  import TabBar from './TabBar.svelte';

  const { entry, active } = $derived(workspace);
  const { leftWidth, rightWidth } = $derived(session.state.preferences);
  const single = $derived(typeof active === 'string' ? SINGLE_PAGES[active] : undefined);
</script>

<div class="panes">
  <nav aria-label="Project" style:width="{leftWidth}px"><ProjectPane /></nav>
  <Splitter side="left" />
  <main class="grow">
    <TabBar />
    {#key active}
      <Guard>
        {#if single}
          <single.Main />
        {:else if entry}
          {@const { Main } = pageOf(entry)}
          <Main {entry} />
        {:else if session.models.length === 0}
          <Empty
            icon={Import}
            title="Bring in a model"
            text="Drop a file anywhere: MAT, Matrix Market, NumPy, Nastran, Abaqus, a Universal File or a spreadsheet. Or type a model in."
          >
            <button class="button primary" onclick={COMMANDS.import.run}>Import files</button>
            <button class="button" onclick={COMMANDS['new-model'].run}>Type a model</button>
          </Empty>
        {:else}
          <Empty icon={ChartLine} title="Nothing is open" text="Choose a model or a result on the left." />
        {/if}
      </Guard>
    {/key}
  </main>
  <Splitter side="right" />
  <aside aria-label="Options" style:width="{rightWidth}px">
    {#key active}
      <Guard>
        {#if single}
          <single.Pane />
        {:else if entry}
          {@const { Pane } = pageOf(entry)}
          <Pane {entry} />
        {:else}
          <Empty icon={SlidersHorizontal} title="Analyses" text="Open a model to see what you can ask of it." />
        {/if}
      </Guard>
    {/key}
  </aside>
</div>

<style>
  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  nav,
  main,
  aside {
    display: flex;
    flex-direction: column;
  }
  nav,
  aside {
    flex: none;
    max-width: 35vw;
    background: var(--pane);
  }
</style>
