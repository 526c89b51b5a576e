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
</script>

{#each models as { name, summary }, index (index)}
  {@const isSaved = session.models.some(({ parent, derivedIndex }) => parent === result && derivedIndex === index)}
  <div class="row">
    <Box color="var(--accent)" />
    <p class="grow clip">{name} <span class="muted small">· {summary}</span></p>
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
</style>
