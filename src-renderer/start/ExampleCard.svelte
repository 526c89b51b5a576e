<script lang="ts">
  import type { ExampleCard } from '../../src-main/jobs/tasks/catalogue';
  import { session } from '../state/session.svelte';

  const MAX_BADGES = 3;
  interface Props {
    example: ExampleCard;
    busy: boolean;
    disabled: boolean;
    onclick: () => void;
  }
  const { example, busy, disabled, onclick }: Props = $props();
  const titles = $derived(example.analyses.map((id) => session.analysis(id)?.title ?? id));
</script>

<button class="card stack example" class:busy {disabled} {onclick}>
  <b>{example.title}</b>
  <span class="muted grow">{example.description}</span>
  {#if busy}
    <progress aria-label="Running the example"></progress>
  {:else}
    <span class="row wrap" title={titles.join(', ')}>
      {#each titles.slice(0, MAX_BADGES) as title (title)}<span class="badge">{title}</span>{/each}
      {#if titles.length > MAX_BADGES}<span class="muted small">+{titles.length - MAX_BADGES}</span>{/if}
    </span>
  {/if}
</button>

<style>
  button {
    gap: 6px;
    align-items: stretch;
    padding: 14px 16px;
  }
  button:hover:enabled,
  .busy {
    border-color: var(--accent);
    opacity: 1;
  }
  b {
    font-size: 14px;
    font-weight: 600;
  }
  .row,
  progress {
    gap: 4px;
    width: 100%;
    margin-top: 4px;
  }
</style>
