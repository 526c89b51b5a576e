<!-- The figures of a page. A table that selects a mode shape comes first, beside that shape. -->
<script lang="ts">
  import { traitsOf } from '../../src-core/figures/figure-types';
  import type { Figure, Table } from '../../src-core/figures/view';
  import DataTable from '../results/DataTable.svelte';
  import type { FigureControl } from './figure-control';
  import FigureCard from './FigureCard.svelte';

  interface Props {
    figures: Figure[];
    tables?: Table[];
    controlOf?: (figure: Figure) => FigureControl | undefined;
  }
  const { figures: given, tables = [], controlOf }: Props = $props();
  const hasTable = ({ id }: Figure): number => Number(tables.some(({ selects }) => selects === id));
  const figures = $derived(given.toSorted((a, b) => hasTable(b) - hasTable(a)));
  const controls = $derived(figures.map((figure) => controlOf?.(figure)));
  let channel = $state<string>();
  const modes = $state<Record<string, number>>({});
</script>

<!-- Beside a plot that is a control, the user must see what follows from it. -->
<div class="figures" class:paired={controls.some(Boolean)}>
  {#each figures as figure, place (figure.id)}
    {@const table = tables.find(({ selects }) => selects === figure.id)}
    {@const mode = Math.min(modes[figure.id] ?? 0, (traitsOf(figure).modes?.length ?? 1) - 1)}
    <div class:selector={table}>
      {#if table}<DataTable {table} selected={mode} onselect={(row) => (modes[figure.id] = row)} />{/if}
      <FigureCard
        {figure}
        control={controls[place]}
        bind:channel
        bind:mode={() => mode, (next) => (modes[figure.id] = next)}
      />
    </div>
  {/each}
</div>

<style>
  .figures,
  .selector {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, max(var(--least, 520px), 40%)), 1fr));
    gap: 12px;
  }
  .figures:empty {
    display: none;
  }
  .paired,
  .selector {
    --least: 320px;
  }
  .figures > div:not(.selector) {
    display: contents;
  }
  .selector,
  .figures:not(:has(.selector)) > div:last-child:nth-child(odd) > :global(figure) {
    grid-column: 1 / -1;
  }
</style>
