<script lang="ts">
  import { Copy, Download } from '@lucide/svelte';
  import { tableToCsv } from '../../src-core/figures/data';
  import { formatCell, isNumeric, labelWithUnit, tableInUnit } from '../../src-core/figures/units';
  import type { Table } from '../../src-core/figures/view';
  import { call } from '../client';
  import { attempt } from '../state/notices.svelte';
  import { session } from '../state/session.svelte';
  import { copyText, receive } from '../state/transfer';
  import IconButton from '../widgets/IconButton.svelte';
  import CellText from './CellText.svelte';

  /** Rows are added as the user scrolls towards the end. */
  const PAGE = 40;
  const { table, selected, onselect }: { table: Table; selected?: number; onselect?: (row: number) => void } = $props();
  const { columns, rows } = $derived(tableInUnit(table, session.frequencyUnit));
  let pages = $state(1);
  const shown = $derived(rows.slice(0, Math.max(pages * PAGE, (selected ?? 0) + PAGE / 2)));
  const numeric = $derived(columns.map((_, j) => rows.slice(0, PAGE).some((row) => isNumeric(row[j]))));

  function onscroll({ currentTarget: box }: { currentTarget: HTMLElement }): void {
    if (box.scrollTop + 2 * box.clientHeight > box.scrollHeight && shown.length < rows.length) pages++;
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || !onselect) return;
    event.preventDefault();
    onselect(Math.max(0, Math.min(rows.length - 1, (selected ?? 0) + step)));
  }

  /** Scrolls the table alone, and not the page. */
  function reveal(row: HTMLElement): void {
    const box = row.closest('.scroller')!;
    const heading = box.querySelector('thead')!.clientHeight;
    const lowest = row.offsetTop + row.clientHeight - box.clientHeight;
    box.scrollTop = Math.min(row.offsetTop - heading, Math.max(box.scrollTop, lowest));
  }

  function copy(): Promise<void> {
    const lines = [columns.map(labelWithUnit), ...rows.map((row) => row.map((cell) => formatCell(cell, 12)))];
    return copyText(lines.map((cells) => cells.join('\t')).join('\n'), 'the table');
  }

  const save = (): Promise<void> =>
    receive(call('exportText', { title: table.title, format: 'csv', text: tableToCsv(table, session.frequencyUnit) }));
</script>

<div class="card table" data-table={table.id}>
  <div class="row">
    <h3 class="grow">{table.title}</h3>
    <IconButton icon={Copy} label="Copy the table {table.title}" onclick={() => attempt(copy)} />
    <IconButton icon={Download} label="Export the table {table.title}" onclick={save} />
  </div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (it scrolls, and the arrows select) -->
  <div
    class="scroller"
    class:selects={onselect}
    role="group"
    aria-label={table.title}
    tabindex="0"
    {onscroll}
    {onkeydown}
  >
    <table
      class="data"
      style:max-width={columns.length > 1 && numeric.slice(1).every(Boolean)
        ? `${60 + 150 * columns.length}px`
        : undefined}
    >
      <thead>
        <tr>
          {#each columns as column, j (j)}<th class:number={numeric[j]}>{labelWithUnit(column)}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each shown as row, i (i)}
          <tr
            aria-current={i === selected || undefined}
            onclick={() => onselect?.(i)}
            {@attach i === selected && reveal}
          >
            {#each row as cell, j (j)}<td class:number={numeric[j]}><CellText {cell} /></td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
  {#if table.note}<p class="muted small">{table.note}</p>{/if}
</div>

<style>
  .table {
    padding: 6px 8px 8px;
  }
  .row {
    gap: 0;
  }
  h3,
  p {
    padding: 0 6px;
  }
  table.data :is(th, td) {
    padding-inline: 6px;
  }
  table.data .number + :not(.number) {
    padding-left: 18px;
  }
  .selects {
    max-height: 345px;
    font-size: 12px;
  }
  .selects tbody tr {
    cursor: pointer;
  }
  tbody tr:hover {
    background: var(--hover);
  }
  tbody tr[aria-current] {
    background: var(--accent-soft);
  }
</style>
