<script lang="ts">
  import { Box } from '@lucide/svelte';
  import type { Evidence } from '../../src-main/store/records';
  import { call } from '../client';
  import { openCreated } from '../state/actions';
  import { session } from '../state/session.svelte';

  interface Props {
    result: number;
    models: Evidence['derivedModels'];
    /** A preview's models are not in the project. */
    disabled: boolean;
  }
  const { result, models, disabled }: Props = $props();
  /** More than this share one row, or they would push the figures out of sight. */
  const MAX_ROWS = 2;
  let chosen = $state(0);
  const shown = $derived(models.length > MAX_ROWS ? [Math.min(chosen, models.length - 1)] : [...models.keys()]);
</script>

{#each shown as index, place (place)}
  {@const isSaved = session.models.some(({ parent, derivedIndex }) => parent === result && derivedIndex === index)}
  <div class="row">
    <Box color="var(--accent)" />
    {#if models.length > MAX_ROWS}
      <select aria-label="Derived model" bind:value={chosen}>
        {#each models as { name }, value (value)}<option {value}>{name}</option>{/each}
      </select>
      <p class="grow clip muted small">{index + 1} of {models.length} · {models[index].summary}</p>
    {:else}
      <p class="grow clip">{models[index].name} <span class="muted small">· {models[index].summary}</span></p>
    {/if}
    <button class="link" {disabled} onclick={() => openCreated(call('saveDerivedModel', { result, index }))}>
      {isSaved ? 'Open the model' : 'Save as a model'}
    </button>
  </div>
{/each}

<style>
  div {
    padding-top: 8px;
    border-top: 1px solid var(--line);
  }
  select {
    width: auto;
    max-width: 50%;
    min-height: 24px;
    padding-block: 0;
  }
</style>
