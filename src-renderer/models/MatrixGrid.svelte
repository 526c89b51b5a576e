<!-- A spreadsheet over a matrix of any size: only the cells in view exist. -->
<script lang="ts">
  import { onDestroy, tick } from 'svelte';
  import { editedMatrix, entryAt, typedNumber } from '../../src-core/figures/matrix-view';
  import type { AnyMatrix } from '../../src-core/linalg/types';
  import { failureOf } from '../client';
  import { currentForm } from '../forms/form-state.svelte';
  import { readMatrix } from '../forms/typed-values';
  import { notices } from '../state/notices.svelte';
  import type { GridLabels } from './matrix-labels';

  const [ROW_HEIGHT, MAX_ROWS, SCROLLBAR] = [25, 11, 12];
  /** Browsers cap an element's size, so a scroll bar stands for a share of the matrix and not for its pixels. */
  const LONGEST_TRACK = 4_000_000;
  interface Props {
    name: string;
    path: string;
    matrix: AnyMatrix;
    labels: GridLabels;
    onchange: (matrix: AnyMatrix) => void;
  }
  const { name, path, matrix, labels, onchange }: Props = $props();
  const form = currentForm();
  const isComplex = $derived('im' in matrix || 'imaginary' in matrix);
  /** A cell must never cut off an exponent. */
  const [columnWidth, digits] = $derived(isComplex ? [180, 4] : [104, 6]);
  const headWidth = $derived(labels.rows ? 110 : Math.max(56, 16 + 7 * name.length));
  let scroller: HTMLElement;
  let width = $state(600);
  let scrolled = $state({ top: 0, left: 0 });
  let cursor = $state({ i: 0, j: 0 });
  let editing = $state<string>();

  /** One direction: how many lines fit, how far it scrolls, and the lines in view. */
  function span(
    count: number,
    fit: number,
    size: number,
    offset: number,
  ): { track: number; spare: number; lines: number[] } {
    const spare = Math.max(0, count - fit);
    const track = Math.min(spare * size, LONGEST_TRACK);
    const first = spare && Math.min(spare, Math.round((offset / track) * spare));
    return { track, spare, lines: Array.from({ length: count - spare }, (_, k) => first + k) };
  }
  const down = $derived(span(matrix.rows, MAX_ROWS, ROW_HEIGHT, scrolled.top));
  const across = $derived(
    span(matrix.cols, Math.max(1, Math.floor((width - headWidth) / columnWidth)), columnWidth, scrolled.left),
  );
  const height = $derived((down.lines.length + 1) * ROW_HEIGHT);

  function moveTo(i: number, j: number): void {
    cursor = { i: Math.max(0, Math.min(matrix.rows - 1, i)), j: Math.max(0, Math.min(matrix.cols - 1, j)) };
    const reveal = (line: number, { track, spare, lines }: typeof down): number =>
      spare && (Math.min(line, Math.max(lines[0], line - lines.length + 1)) * track) / spare;
    scrolled = { top: reveal(cursor.i, down), left: reveal(cursor.j, across) };
    scroller.scrollTo(scrolled);
  }

  /** A cell that could not be read stops saving and running, until it is typed again or given up. */
  // svelte-ignore state_referenced_locally (the grid is made anew for each matrix)
  const faultPath = `${path}.cell`;
  const clearFault = (): void => void delete form.faults[faultPath];
  let isGone = false;
  onDestroy(() => {
    isGone = true;
    clearFault();
  });

  /** A block that reaches past the edge makes the matrix grow. */
  async function writeAt(top: number, left: number, text: string): Promise<void> {
    const unchanged = `Row ${top + 1}, column ${left + 1} of ${name} was not changed.`;
    try {
      const values = await readMatrix(text.trim() || '0');
      const size = {
        rows: Math.max(matrix.rows, top + values.rows),
        cols: Math.max(matrix.cols, left + values.cols),
      };
      onchange(editedMatrix(matrix, size, { top, left, values }));
      clearFault();
    } catch (error) {
      const cause = `${unchanged} ${failureOf(error).message}`;
      if (isGone) notices.show({ text: cause, isError: true });
      else form.faults[faultPath] = `${cause} Type it again, or press Escape in the grid.`;
    }
  }

  const write = (text: string): void => form.track(writeAt(cursor.i, cursor.j, text));

  const exactText = (): string => typedNumber(entryAt(matrix, cursor.i, cursor.j));

  function commit(): void {
    if (editing !== undefined && editing !== exactText()) write(editing);
    editing = undefined;
  }

  async function beginEdit(text: string): Promise<void> {
    moveTo(cursor.i, cursor.j);
    editing = text;
    await tick();
    const input = scroller.querySelector('input');
    input?.addEventListener('commit', commit);
    input?.focus({ preventScroll: true });
  }

  const STEPS: Record<string, [number, number] | undefined> = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    ArrowLeft: [0, -1],
    ArrowRight: [0, 1],
    PageUp: [-MAX_ROWS, 0],
    PageDown: [MAX_ROWS, 0],
    Home: [0, -Infinity],
    End: [0, Infinity],
  };

  /** Left and right move within the text, not to another cell. */
  function stepWhileEditing({ key, shiftKey }: KeyboardEvent): (typeof STEPS)[string] {
    if (key === 'Enter') return [1, 0];
    if (key === 'Tab') return [0, shiftKey ? -1 : 1];
    return STEPS[key]?.[0] ? STEPS[key] : undefined;
  }

  function onkeydown(event: KeyboardEvent): void {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === 'Escape') clearFault();
    let step = STEPS[key];
    if (editing !== undefined) {
      step = stepWhileEditing(event);
      if (key === 'Escape') editing = undefined;
      else if (!step) return;
      commit();
      scroller.focus();
    } else if (key === 'Enter' || key === 'F2') void beginEdit(exactText());
    else if (key === 'Delete' || key === 'Backspace') write('0');
    else if (key.length === 1) void beginEdit(key);
    else if (!step) return;
    if (step) moveTo(cursor.i + step[0], cursor.j + step[1]);
    event.preventDefault();
  }

  function onclipboard(event: ClipboardEvent): void {
    if (document.activeElement !== scroller) return;
    event.preventDefault();
    if (event.type === 'paste') write(event.clipboardData!.getData('text/plain'));
    else event.clipboardData!.setData('text/plain', exactText());
  }

  function onscroll(): void {
    scrolled = { top: scroller.scrollTop, left: scroller.scrollLeft };
    if (!down.lines.includes(cursor.i) || !across.lines.includes(cursor.j)) commit();
  }
</script>

<svelte:document onpaste={onclipboard} oncopy={onclipboard} />

<div
  class="grid"
  role="grid"
  tabindex="0"
  aria-label="Entries of {name}"
  aria-rowcount={matrix.rows + 1}
  aria-colcount={matrix.cols + 1}
  aria-activedescendant={down.lines.includes(cursor.i) && across.lines.includes(cursor.j)
    ? `${path}-cursor`
    : undefined}
  style:height="{height + 2 + (across.spare ? SCROLLBAR : 0)}px"
  bind:this={scroller}
  bind:clientWidth={width}
  {onscroll}
  {onkeydown}
>
  <div style:width="calc(100% + {across.track}px)" style:height="calc(100% + {down.track}px)">
    <div
      class="cells"
      style:width="{width}px"
      style:--columns="{headWidth}px repeat({across.lines.length}, {across.spare ? '1fr' : `${columnWidth}px`})"
      style:--row-height="{ROW_HEIGHT}px"
    >
      <div role="row" aria-rowindex="1">
        <span role="columnheader">{labels.corner ?? name}</span>
        {#each across.lines as j (j)}<span role="columnheader" title="Column {j + 1}">
            {labels.columns?.[j] || j + 1}
          </span>{/each}
      </div>
      {#each down.lines as i (i)}
        <div role="row" aria-rowindex={i + 2}>
          <span role="rowheader" title="Row {i + 1}">{labels.rows?.[i] || i + 1}</span>
          {#each across.lines as j (j)}
            {@const text = typedNumber(entryAt(matrix, i, j), digits)}
            {@const isCursor = i === cursor.i && j === cursor.j}
            <!-- svelte-ignore a11y_interactive_supports_focus (the grid holds the focus, and names its active cell) -->
            <span
              id={isCursor ? `${path}-cursor` : undefined}
              role="gridcell"
              class:muted={text === '0'}
              aria-colindex={j + 2}
              aria-selected={isCursor}
              onpointerdown={() => isCursor || (commit(), (cursor = { i, j }))}
              ondblclick={() => editing ?? beginEdit(exactText())}
            >
              {#if isCursor && editing !== undefined}
                <input class="bare" aria-label="Row {i + 1}, column {j + 1}" bind:value={editing} onblur={commit} />
              {:else}{text}{/if}
            </span>
          {/each}
        </div>
      {/each}
    </div>
  </div>
</div>

<style>
  .grid {
    overflow: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    outline: none;
    font-size: 12px;
  }
  .grid:focus-visible {
    border-color: var(--accent);
  }
  .cells {
    position: sticky;
    top: 0;
    left: 0;
  }
  [role='row'] {
    display: grid;
    grid-template-columns: var(--columns);
    height: var(--row-height);
  }
  span {
    padding: 0 7px;
    overflow: hidden;
    border: solid var(--line);
    border-width: 0 1px 1px 0;
    line-height: calc(var(--row-height) - 1px);
    text-align: right;
    text-overflow: ellipsis;
    white-space: nowrap;
    cursor: cell;
  }
  [role$='header'] {
    background: var(--pane);
    color: var(--muted);
    cursor: default;
  }
  .grid:focus-within [aria-selected='true'] {
    box-shadow: inset 0 0 0 2px var(--accent);
  }
  input {
    width: 100%;
    outline: none;
    color: var(--text);
    text-align: right;
  }
</style>
