<!-- Results to tick. -->
<script lang="ts">
  import type { ResultEntry } from '../../src-main/store/records';
  import { session } from '../state/session.svelte';
  import { matches } from '../widgets/search';

  const [SEARCH_FROM, MAX_SHOWN] = [12, 200];
  const { offered, chosen, onchange }: { offered: ResultEntry[]; chosen: number[]; onchange: (ids: number[]) => void } =
    $props();
  let query = $state('');
  const found = $derived(offered.filter((result) => matches(query, session.fullName(result), ...result.tags)));
</script>

{#if offered.length >= SEARCH_FROM}<input
    type="search"
    aria-label="Search the results"
    placeholder="Search"
    bind:value={query}
  />{/if}
<div>
  {#each found.filter(({ id }, place) => place < MAX_SHOWN || chosen.includes(id)) as { id, name, model, stale } (id)}
    <label class="check">
      <input
        type="checkbox"
        checked={chosen.includes(id)}
        disabled={chosen.length === 1 && chosen[0] === id}
        onchange={({ currentTarget }) =>
          onchange(currentTarget.checked ? [...chosen, id] : chosen.filter((other) => other !== id))}
      />
      <span class="grow">
        <span class="clip">{session.model(model)?.name}</span> <span class="clip muted small">{name}</span>
      </span>
      {#if stale}<span class="badge warn">stale</span>{/if}
    </label>
  {/each}
</div>

<style>
  label {
    gap: 10px;
    padding: 3px 6px;
    border-radius: var(--radius);
    line-height: 1.3;
  }
  label:hover {
    background: var(--hover);
  }
  .clip {
    display: block;
  }
</style>
