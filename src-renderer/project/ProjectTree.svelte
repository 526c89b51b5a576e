<script lang="ts">
  import { ChevronDown, ChevronRight, CircleDashed, TriangleAlert } from '@lucide/svelte';
  import { ContextMenu } from 'bits-ui';
  import { tick, untrack } from 'svelte';
  import { NOT_CHECKED } from '../../src-core/figures/evidence-words';
  import type { Entry } from '../../src-main/store/records';
  import { actionsFor } from '../state/actions';
  import { session } from '../state/session.svelte';
  import { workspace } from '../state/workspace.svelte';
  import { matches } from '../widgets/search';
  import Shortcut from '../widgets/Shortcut.svelte';
  import EntryIcon from './EntryIcon.svelte';
  import { parentOf, treeRows, type Row } from './tree';

  /** A project with more entries than this opens folded. */
  const MAX_UNFOLDED = 150;
  const MAX_FOUND = 400;
  const { query }: { query: string } = $props();
  const unfoldedAtFirst = session.entries.length <= MAX_UNFOLDED;
  const unfolded = $state<Record<number, boolean>>({});
  const isWanted = (entry: Entry): boolean =>
    matches(query, entry.name, entry.notes, ...entry.tags, 'summary' in entry ? entry.summary : '');
  const rows = $derived(
    treeRows(session.entries, ({ id }) => unfolded[id] ?? unfoldedAtFirst, query ? isWanted : undefined),
  );
  const shown = $derived(query ? rows.slice(0, MAX_FOUND) : rows);
  const tabStop = $derived((shown.find(({ entry }) => entry.id === workspace.active) ?? shown[0])?.entry.id);
  let menuEntry = $state.raw<Entry>();
  const elementOf = (id?: number | null): HTMLElement | null => document.getElementById(`entry-${id}`);

  $effect(() => {
    const { active } = workspace;
    untrack(() => {
      const parentEntry = (entry?: Entry): Entry | undefined => entry && session.entry(parentOf(entry) ?? 0);
      for (
        let above = parentEntry(workspace.entry), level = 0;
        above && level < 100;
        above = parentEntry(above), level++
      )
        unfolded[above.id] = true;
    });
    if (typeof active === 'number') void tick().then(() => elementOf(active)?.scrollIntoView({ block: 'nearest' }));
  });

  function onkeydown(event: KeyboardEvent, { entry, expanded }: Row, place: number): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const focus = (index: number): void => elementOf(shown[index]?.entry.id)?.focus();
    const moves: Record<string, (() => unknown) | undefined> = {
      ArrowDown: () => focus(place + 1),
      ArrowUp: () => focus(place - 1),
      Home: () => focus(0),
      End: () => focus(shown.length - 1),
      ArrowRight() {
        if (expanded === false) unfolded[entry.id] = true;
        else if (expanded) focus(place + 1);
      },
      ArrowLeft() {
        if (expanded) unfolded[entry.id] = false;
        else elementOf(parentOf(entry))?.focus();
      },
      Enter: () => workspace.open(entry.id),
    };
    const run = moves[event.key] ?? actionsFor(entry).find(({ shortcut }) => shortcut === event.key)?.run;
    if (!run) return;
    event.preventDefault();
    if (event.key === 'Delete') focus(place - 1);
    run();
  }

  function onclick({ target }: MouseEvent, { entry, expanded }: Row): void {
    if (expanded !== undefined && (target as Element).closest('.fold')) unfolded[entry.id] = !expanded;
    else workspace.open(entry.id);
  }
</script>

<div class="pane-body">
  {#if shown.length > 0}
    <ContextMenu.Root>
      <ContextMenu.Trigger role="tree" aria-label="Models and results">
        {#each shown as row, place (row.entry.id)}
          {@const { entry, level, expanded } = row}
          <div
            id="entry-{entry.id}"
            class="row item {entry.type}"
            role="treeitem"
            tabindex={entry.id === tabStop ? 0 : -1}
            title={'summary' in entry ? `${entry.name}\n${entry.summary}` : entry.name}
            aria-level={level}
            aria-expanded={expanded}
            aria-selected={entry.id === workspace.active}
            style:padding-left="{Math.min(level - 1, 8) * 12}px"
            onclick={(event) => onclick(event, row)}
            onkeydown={(event) => onkeydown(event, row, place)}
            oncontextmenu={() => (menuEntry = entry)}
          >
            <span class="fold">
              {#if expanded}<ChevronDown />{:else if expanded === false}<ChevronRight />{/if}
            </span>
            <EntryIcon {entry} />
            <span class="clip grow">{entry.name}</span>
            {#if entry.tags.length}<span class="badge"><span class="clip">{entry.tags.join(', ')}</span></span>{/if}
            {#if entry.type !== 'comparison' && entry.stale}
              <span class="badge warn">stale</span>
            {:else if entry.type === 'result' && entry.doubtful}
              <TriangleAlert color="var(--warn)" role="img" aria-label="with warnings" />
            {:else if entry.type === 'result' && !entry.checked}
              <CircleDashed color="var(--muted)" role="img" aria-label="not checked">
                <title>{NOT_CHECKED}</title>
              </CircleDashed>
            {/if}
          </div>
        {/each}
      </ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content class="menu" preventScroll={false}>
          {#each menuEntry ? actionsFor(menuEntry) : [] as { label, shortcut, run } (label)}
            <ContextMenu.Item class="menu-item" onSelect={() => run()}>
              {label}<Shortcut keys={shortcut} />
            </ContextMenu.Item>
          {/each}
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
    {#if shown.length < rows.length}<p class="muted small">More match. Add a word to narrow the search.</p>{/if}
  {:else}
    <p class="muted">{query ? 'Nothing matches.' : 'Your models and their results will be listed here.'}</p>
  {/if}
</div>

<style>
  .pane-body {
    padding: 6px;
  }
  p {
    padding: 8px;
  }
  .item {
    gap: 5px;
    height: 27px;
    padding-right: 6px;
    border-radius: 5px;
    cursor: pointer;
    user-select: none;
  }
  .item:hover {
    background: var(--hover);
  }
  .item[aria-selected='true'] {
    background: var(--accent-soft);
  }
  .model {
    font-weight: 550;
  }
  .fold {
    display: flex;
    flex: none;
    align-items: center;
    width: 16px;
    height: 100%;
    margin-right: -3px;
    color: var(--muted);
  }
  .badge {
    max-width: 70px;
    padding: 0 6px;
    font-size: 11px;
  }
</style>
