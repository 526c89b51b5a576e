<!-- The drawing of a built model. It follows the edits, and stays as it was while they do not make a model yet. -->
<script lang="ts">
  import type { Figure } from '../../src-core/figures/view';
  import { call } from '../client';
  import FigureCard from '../figures/FigureCard.svelte';
  import type { Values } from '../forms/form-state.svelte';
  import { load } from '../state/load.svelte';

  const { values }: { values: Values } = $props();
  let figure = $state.raw<Figure>();
  const drawing = load(
    () => values,
    () => call('drawModel', { model: values }),
  );
  $effect(() => {
    if (!drawing.failure) figure = drawing.value ?? undefined;
  });
</script>

<div class="drawing">
  {#if figure}<FigureCard {figure} fixedHeight={170} />{/if}
  {#if drawing.failure}<p class="small warn">The drawing waits: {drawing.failure.message}</p>{/if}
</div>

<style>
  /* It stays in view while the elements below it are edited. */
  .drawing {
    position: sticky;
    top: -12px;
    z-index: 1;
    background: var(--canvas);
  }
</style>
