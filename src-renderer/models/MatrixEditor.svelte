<!-- One matrix of a model: as a grid, as text, or as the pattern of its entries. -->
<script lang="ts">
  import { Copy, Trash } from '@lucide/svelte';
  import { counted, formatNumber } from '../../src-core/base/format';
  import { asMatrix, countNonzeros, editedMatrix, isSparse, typedMatrix } from '../../src-core/figures/matrix-view';
  import type { ControlProps } from '../forms/form-state.svelte';
  import { readMatrix } from '../forms/typed-values';
  import TypedField from '../forms/TypedField.svelte';
  import VariableButton from '../forms/VariableButton.svelte';
  import { attempt } from '../state/notices.svelte';
  import { copyText } from '../state/transfer';
  import IconButton from '../widgets/IconButton.svelte';
  import Segments from '../widgets/Segments.svelte';
  import SizeFields from '../widgets/SizeFields.svelte';
  import type { GridLabels } from './matrix-labels';
  import MatrixGrid from './MatrixGrid.svelte';
  import MatrixPattern from './MatrixPattern.svelte';

  const MAX_AS_TEXT = 40_000;
  /** A side that is typed in stays small enough for the window to hold the matrix. */
  const MAX_TYPED_SIDE = 5000;
  const PATTERN_FROM_ROWS = 30;
  type Look = 'Grid' | 'Text' | 'Pattern';
  const { field, path, value, labels, onchange }: ControlProps & { labels: GridLabels } = $props();
  const matrix = $derived(asMatrix(value));
  const entries = $derived(matrix ? matrix.rows * matrix.cols : 0);
  const nonzeros = $derived(matrix ? countNonzeros(matrix) : 0);
  const looks = $derived<Look[]>(entries > MAX_AS_TEXT ? ['Grid', 'Pattern'] : ['Grid', 'Text', 'Pattern']);
  const isLargeAndSparse = $derived(
    matrix && isSparse(matrix) && Math.min(matrix.rows, matrix.cols) > PATTERN_FROM_ROWS && nonzeros < entries / 4,
  );
  let chosen = $state<Look>();
  const usualLook = $derived(isLargeAndSparse ? 'Pattern' : 'Grid');
  const look = $derived(chosen && looks.includes(chosen) ? chosen : usualLook);
</script>

<div class="row wrap">
  {#if matrix}
    <Segments label="Show as" choices={looks} value={look} onchange={(next) => (chosen = next)} />
    <SizeFields
      name={field.label}
      size={matrix}
      most={MAX_TYPED_SIDE}
      onresize={(size) => onchange(editedMatrix(matrix, size))}
    />
  {:else}
    <button class="button" onclick={() => onchange(0)}>Start a grid</button>
  {/if}
  <span class="grow"></span>
  <span class="row tools">
    <VariableButton label={field.label} onpick={onchange} />
    {#if matrix && entries <= 25 * MAX_AS_TEXT}
      <IconButton
        icon={Copy}
        label="Copy {field.label} for a spreadsheet"
        onclick={() => attempt(() => copyText(typedMatrix(matrix, '\t'), field.label))}
      />
    {/if}
    {#if matrix && !field.required}<IconButton
        icon={Trash}
        label="Remove {field.label}"
        onclick={() => onchange(undefined)}
      />{/if}
  </span>
</div>
{#if !matrix || entries === 0 || look === 'Text'}
  <div class="text">
    <TypedField
      multiline
      {path}
      label={field.label}
      text={matrix ? typedMatrix(matrix) : ''}
      placeholder="Type it as in MATLAB, such as [0 1; -4 -0.4] or eye(3), or paste it from a spreadsheet"
      read={readMatrix}
      {onchange}
    />
  </div>
{:else if look === 'Grid'}
  <MatrixGrid name={field.label} {path} {matrix} {labels} {onchange} />
{:else}
  <MatrixPattern name={field.label} {matrix} />
{/if}
<p class="muted small">
  {field.help}
  {#if matrix && entries > 0}
    {isSparse(matrix) ? 'Sparse' : 'Dense'}, with {counted(nonzeros, 'nonzero entry', 'nonzero entries')}
    ({formatNumber((100 * nonzeros) / entries, 2)} %).
  {/if}
</p>

<style>
  .tools {
    gap: 0;
  }
  .text :global(textarea) {
    min-height: 90px;
    max-height: 320px;
  }
</style>
