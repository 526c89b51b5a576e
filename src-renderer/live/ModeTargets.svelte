<!-- The open loop's modes in a table. Typing a new frequency or damping moves that mode; the others are kept. -->
<script lang="ts">
  import { Undo2 } from '@lucide/svelte';
  import { formatNumber } from '../../src-core/base/format';
  import type { PoleHandles } from '../../src-core/figures/handles';
  import type { Complex } from '../../src-core/linalg/types';
  import { call } from '../client';
  import FieldSet from '../forms/FieldSet.svelte';
  import ModeFields from '../forms/ModeFields.svelte';
  import ModeHeadings from '../forms/ModeHeadings.svelte';
  import { distance, modeOfPoles, withConjugate } from '../forms/poles';
  import type { StudyForm } from '../forms/study-form.svelte';
  import { frequencyFactor } from '../forms/units';
  import { load } from '../state/load.svelte';
  import { session } from '../state/session.svelte';
  import IconButton from '../widgets/IconButton.svelte';
  import Segments from '../widgets/Segments.svelte';
  import { movesOf, optionsOf, type Move } from './pole-targets';

  const STYLES = ['By mode', 'As lists of poles'] as const;
  const PAGE = 6;
  /** As the analyses match a replaced pole to one of the model's. */
  const MATCH = 0.01;
  const { form, lists }: { form: StudyForm; lists: PoleHandles } = $props();
  const modes = load(
    () => session.model(form.model)?.revision,
    () => call('listModes', { model: form.model }),
  );
  let style = $state<(typeof STYLES)[number]>(STYLES[0]);
  let pages = $state(1);

  /** A row for each mode, with its move if it has one; nothing if some move belongs to no mode. */
  const rows = $derived.by(() => {
    const moves = movesOf(form.options!, lists);
    if (!moves || !modes.value?.length) return undefined;
    const rows: { poles: Complex[]; move?: Move }[] = modes.value.map((pole) => ({ poles: withConjugate(pole) }));
    for (const move of moves) {
      const gap = ({ poles }: (typeof rows)[number]): number => distance(poles[0], move.from[0]);
      const [row] = rows.filter((other) => !other.move).sort((a, b) => gap(a) - gap(b));
      if (row?.poles.length !== move.from.length || gap(row) > MATCH * Math.hypot(move.from[0].re, move.from[0].im))
        return undefined;
      row.move = move;
    }
    return rows;
  });
  const error = $derived(form.errorAt(`options.${lists.sets}`) ?? form.errorAt(`options.${lists.replaced}`));

  function setTarget(place: number, to?: Complex[]): void {
    const moves = rows!.flatMap(({ poles, move }, k) => {
      if (k !== place) return move ?? [];
      return to ? { from: poles, to } : [];
    });
    form.change(optionsOf(moves, lists), true);
  }
</script>

{#if modes.pending && !modes.value}
  <progress aria-label="Finding the modes"></progress>
{:else}
  {#if rows}<Segments
      label="How to give the poles"
      choices={STYLES}
      value={style}
      onchange={(next) => (style = next)}
    />{/if}
  {#if rows && style === 'By mode'}
    <div class="stack tight">
      <p class="muted small">Type a new frequency or damping to move a mode. The others are kept.</p>
      <div class="modes">
        <span></span><ModeHeadings /><span></span>
        {#each rows as { poles, move }, place (place)}
          {#if move || place < pages * PAGE}
            <div class="mode" class:moved={move}>
              <span class="muted small">{place + 1}</span>
              <ModeFields
                path="options.{lists.sets}.{place}"
                name="mode {place + 1}"
                poles={move?.to ?? poles}
                onchange={(to) => setTarget(place, to)}
              />
              {#if move}
                {@const { frequency, damping } = modeOfPoles(poles, form.sampleTime)}
                <IconButton icon={Undo2} label="Keep mode {place + 1} where it is" onclick={() => setTarget(place)} />
                <span></span>
                <span class="muted was">from {formatNumber(frequency / frequencyFactor())}</span>
                <span class="muted was">from {formatNumber(100 * damping, 3)}</span>
              {/if}
            </div>
          {/if}
        {/each}
      </div>
      {#if rows.length > pages * PAGE}
        <button type="button" class="link small" onclick={() => (pages *= 4)}>
          Show more of the {rows.length} modes
        </button>
      {/if}
      {#if error}<p class="error" role="alert">{error}</p>{/if}
    </div>
  {:else}
    <FieldSet
      fields={form.fields.filter(({ name }) => name === lists.replaced || name === lists.sets)}
      path="options"
      values={form.options!}
      onchange={(change) => form.change(change)}
    />
  {/if}
{/if}

<style>
  progress {
    width: 100%;
  }
  .modes {
    display: grid;
    grid-template-columns: auto 1fr 1fr 26px;
    gap: 4px;
  }
  .mode {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
    align-items: center;
  }
  .moved :global(textarea) {
    border-color: var(--accent);
    background: var(--accent-soft);
  }
  .was {
    padding-left: 9px;
    font-size: 11px;
  }
</style>
