<!-- The name, tags, notes and menu of a model, result or comparison. -->
<script lang="ts">
  import { Ellipsis, Tag } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import type { Entry, Item } from '../../src-main/store/records';
  import { call } from '../client';
  import { actionsFor, type Action } from '../state/actions';
  import { attempt } from '../state/notices.svelte';
  import IconButton from '../widgets/IconButton.svelte';
  import Menu from '../widgets/Menu.svelte';

  interface Props {
    entry: Entry;
    /** For the menu, before those that every entry has. */
    actions?: Action[];
    subtitle: Snippet;
    children?: Snippet;
  }
  const { entry, actions = [], subtitle, children }: Props = $props();
  // A field reports its last change as the page goes, when `entry` is the next page's already.
  // svelte-ignore state_referenced_locally
  const { id } = entry;
  const { name, notes } = $derived(entry);
  const tags = $derived(entry.tags.join(', '));
  let labelling = $state(false);
  const label = (labels: Partial<Item>): unknown => attempt(() => call('labelItem', { id, ...labels }));

  function rename({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    if (input.value.trim()) label({ name: input.value });
    else input.value = name;
  }

  const splitTags = (text: string): string[] => text.split(',').flatMap((tag) => tag.trim() || []);
</script>

<div class="row head">
  <div class="grow">
    <input
      class="bare clip title"
      aria-label="Name"
      title="Click to rename"
      maxlength="200"
      value={name}
      onchange={rename}
    />
    <p class="muted small clip">{@render subtitle()}</p>
  </div>
  {@render children?.()}
  <span class="row menus">
    <IconButton icon={Tag} label="Tags and notes" onclick={() => (labelling = !labelling)} />
    <Menu actions={[...actions, ...actionsFor(entry)]} label="More"><Ellipsis /></Menu>
  </span>
</div>
{#if labelling}
  <div class="card stack">
    <label class="stack tight">
      Tags
      <input
        placeholder="Separated by commas"
        value={tags}
        onchange={({ currentTarget }) => label({ tags: splitTags(currentTarget.value) })}
      />
    </label>
    <label class="stack tight">
      Notes
      <textarea value={notes} onchange={({ currentTarget }) => label({ notes: currentTarget.value })}></textarea>
    </label>
  </div>
{:else if notes || tags}
  <p class="labels">
    {#each entry.tags as tag, index (index)}<span class="badge">{tag}</span>{/each}<span class="muted">{notes}</span>
  </p>
{/if}

<style>
  .head,
  .menus {
    gap: 6px;
  }
  .menus {
    flex: none;
    gap: 0;
  }
  .title {
    width: 100%;
    margin-left: -4px;
    padding: 0 4px;
    border-radius: 4px;
    font-size: 17px;
    font-weight: 600;
    letter-spacing: -0.01em;
  }
  .title:hover {
    background: var(--hover);
  }
  textarea {
    min-height: 64px;
  }
  .labels {
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
  .badge {
    margin-right: 6px;
    background: var(--accent-soft);
  }
</style>
