<script lang="ts">
  import { ChevronDown, X } from '@lucide/svelte';
  import EntryIcon from '../project/EntryIcon.svelte';
  import { COMMANDS } from '../state/commands';
  import { session } from '../state/session.svelte';
  import { workspace, type Tab } from '../state/workspace.svelte';
  import Menu from '../widgets/Menu.svelte';
  import { SINGLE_PAGES } from './pages';

  const nameOf = (tab: Tab): string =>
    typeof tab === 'string' ? SINGLE_PAGES[tab].title : session.fullName(session.entry(tab)!);
  const actions = $derived([
    ...workspace.tabs.map((tab) => ({ label: nameOf(tab), run: () => workspace.open(tab) })),
    COMMANDS['close-others'],
  ]);
</script>

<nav aria-label="Tabs" onwheel={({ currentTarget, deltaY }) => currentTarget.scrollBy(deltaY, 0)}>
  {#each workspace.tabs as tab (tab)}
    {@const entry = typeof tab === 'string' ? undefined : session.entry(tab)}
    {@const name = nameOf(tab)}
    {@const active = tab === workspace.active}
    <div class:active {@attach (element) => void (active && element.scrollIntoView({ inline: 'nearest' }))}>
      <button
        class="row grow"
        title={name}
        aria-current={active && 'page'}
        onclick={() => workspace.open(tab)}
        onauxclick={({ button }) => button === 1 && workspace.close(tab)}
      >
        {#if entry}
          <EntryIcon {entry} />
        {:else if typeof tab === 'string'}
          {@const { icon: Icon } = SINGLE_PAGES[tab]}
          <Icon />
        {/if}
        <span class="clip">{entry?.name ?? name}{workspace.isEdited(tab) ? ' •' : ''}</span>
      </button>
      <button class="icon" aria-label="Close {name}" onclick={() => workspace.close(tab)}><X /></button>
    </div>
  {/each}
  {#if workspace.tabs.length > 1}<span class="all"><Menu {actions} label="All tabs"><ChevronDown /></Menu></span>{/if}
</nav>

<style>
  nav {
    display: flex;
    flex: none;
    height: 36px;
    overflow: auto hidden;
    background: var(--pane);
    box-shadow: inset 0 -1px var(--line);
    scrollbar-width: none;
    scroll-padding-right: 34px;
  }
  .all {
    position: sticky;
    right: 0;
    display: flex;
    align-items: center;
    margin: 0 0 1px auto;
    padding: 0 4px;
    background: var(--pane);
  }
  div {
    display: flex;
    align-items: center;
    min-width: 120px;
    max-width: 210px;
    padding-right: 8px;
    border-right: 1px solid var(--line);
    color: var(--muted);
  }
  .active {
    flex: none;
    padding-right: 0;
    background: var(--canvas);
    box-shadow: inset 0 2px var(--accent);
    color: var(--text);
    font-weight: 500;
  }
  .row {
    gap: 6px;
    height: 100%;
    padding-left: 10px;
  }
  .icon {
    width: 24px;
    height: 24px;
    margin: 0 4px;
  }
  div:not(.active) .icon {
    display: none;
  }
</style>
