<!-- Poles as complex numbers, or as frequency and damping. -->
<script lang="ts">
  import { Plus, X } from '@lucide/svelte';
  import { listOf } from '../../../src-core/figures/matrix-view';
  import type { Complex } from '../../../src-core/linalg/types';
  import IconButton from '../../widgets/IconButton.svelte';
  import Segments from '../../widgets/Segments.svelte';
  import { currentForm, type ControlProps } from '../form-state.svelte';
  import ModeFields from '../ModeFields.svelte';
  import ModeHeadings from '../ModeHeadings.svelte';
  import { groupPairs, polesOfMode } from '../poles';
  import NumbersControl from './NumbersControl.svelte';

  const STYLES = ['Complex', 'Frequency, damping'] as const;
  const NEW_MODE = { frequency: 1, damping: 0.7 };
  const props: ControlProps = $props();
  const form = currentForm();
  // A test reports frequency and damping, so a model's modes open as that table.
  // svelte-ignore state_referenced_locally
  let style = $state<(typeof STYLES)[number]>(STYLES[Number(props.path.startsWith('model.'))]);
  const groups = $derived(groupPairs(listOf(props.value)));
  /** Measured modes list each pair by one pole, and an edit keeps to that. */
  const listsHalves = $derived(groups.some((group) => group.length === 1 && group[0].im !== 0));

  function replace(place: number, poles: Complex[]): void {
    const all = groups.toSpliced(place, 1, listsHalves ? poles.slice(0, 1) : poles).flat();
    props.onchange(all.length > 0 ? all : undefined);
  }
</script>

<div class="stack tight">
  <Segments
    label="How to type {props.field.label}"
    choices={STYLES}
    value={style}
    onchange={(next) => (style = next)}
  />
  {#if style === 'Complex'}
    <NumbersControl {...props} />
  {:else}
    <div class="modes">
      <ModeHeadings /><span></span>
      {#each groups as poles, place (place)}
        <ModeFields
          path="{props.path}.{place}"
          name="pole {place + 1}"
          {poles}
          onchange={(next) => replace(place, next)}
        />
        <IconButton icon={X} label="Remove pole {place + 1}" onclick={() => replace(place, [])} />
      {/each}
    </div>
    <button type="button" class="quiet" onclick={() => replace(groups.length, polesOfMode(NEW_MODE, form.sampleTime))}>
      <Plus />Add a pair
    </button>
  {/if}
</div>

<style>
  .modes {
    display: grid;
    grid-template-columns: 1fr 1fr 26px;
    gap: 4px;
  }
</style>
