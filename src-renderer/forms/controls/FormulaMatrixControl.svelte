<!-- A matrix of formulas as text, a row to a line; or a matrix of the project. -->
<script lang="ts">
  import { asMatrix, entriesOf, sizeText } from '../../../src-core/figures/matrix-view';
  import type { ControlProps } from '../form-state.svelte';
  import { MAX_WRITTEN } from '../typed-values';
  import TypedField from '../TypedField.svelte';
  import VariableButton from '../VariableButton.svelte';

  const { field, path, value, onchange }: ControlProps = $props();

  function textOf(given: unknown): string {
    if (given === undefined || typeof given === 'string') return given ?? '';
    if (Array.isArray(given)) return given.map((row) => [row].flat().join(', ')).join('\n');
    const A = asMatrix(given)!;
    if (A.rows * A.cols > MAX_WRITTEN) return `${sizeText(A)} numbers`;
    const entries = entriesOf(A);
    return textOf(
      Array.from({ length: A.rows }, (_, i) => Array.from({ length: A.cols }, (_, j) => entries[i + j * A.rows].re)),
    );
  }
</script>

<div class="row">
  <TypedField
    multiline
    {path}
    label={field.label}
    text={textOf(value)}
    placeholder="Such as k1 + k2, -k2; -k2, k2"
    read={(text) => text}
    {onchange}
  />
  <VariableButton label={field.label} listsOnly={false} onpick={onchange} />
</div>
