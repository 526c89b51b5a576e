<!-- A matrix or a list: typed in MATLAB's syntax, pasted from a spreadsheet, or taken from the project. -->
<script lang="ts">
  import { X } from '@lucide/svelte';
  import { asMatrix, sizeText, typedMatrix } from '../../../src-core/figures/matrix-view';
  import type { AnyMatrix } from '../../../src-core/linalg/types';
  import IconButton from '../../widgets/IconButton.svelte';
  import type { ControlProps } from '../form-state.svelte';
  import { listText, MAX_WRITTEN, readMatrix, requireList, requireReals } from '../typed-values';
  import TypedField from '../TypedField.svelte';
  import { shownUnit } from '../units';
  import VariableButton from '../VariableButton.svelte';

  const HINTS: Record<string, string> = { matrix: '[1 0; 0 1]', vector: '1, 2, 5 or 0:0.1:1' };
  const { field, path, value, onchange }: ControlProps = $props();
  const { factor } = $derived(shownUnit(field));
  const matrix = $derived(asMatrix(value));
  const isLarge = $derived(matrix !== undefined && matrix.rows * matrix.cols > MAX_WRITTEN);
  const textOf = (A?: AnyMatrix): string => (A && field.control === 'matrix' ? typedMatrix(A) : listText(A, factor));
  const largeText = $derived(matrix && `% ${sizeText(matrix)} numbers`);

  function convert(A: AnyMatrix, scale: number): unknown {
    if (field.control === 'matrix') return A;
    return field.control === 'vector' ? requireReals(A, scale) : requireList(A);
  }
</script>

<div class="row">
  <TypedField
    {path}
    label={field.label}
    text={isLarge ? largeText! : textOf(matrix)}
    placeholder={textOf(asMatrix(field.default)) || `Such as ${HINTS[field.control] ?? '-2+3i, -2-3i'}`}
    multiline={field.control === 'matrix'}
    read={async (text) => convert(await readMatrix(text), factor)}
    {onchange}
  />
  {#if isLarge}<IconButton icon={X} label="Clear {field.label}" onclick={() => onchange(undefined)} />{/if}
  <VariableButton label={field.label} listsOnly={field.control !== 'matrix'} onpick={(A) => onchange(convert(A, 1))} />
</div>

<style>
  div {
    gap: 2px;
    align-items: start;
  }
</style>
