<script lang="ts">
  import { listOf } from '../../../src-core/figures/matrix-view';
  import type { ControlProps } from '../form-state.svelte';
  import { listText, readMatrix, reject, requireReals } from '../typed-values';
  import TypedField from '../TypedField.svelte';
  import { shownUnit } from '../units';

  const { field, path, value, onchange }: ControlProps = $props();
  const { factor } = $derived(shownUnit(field));
  const rangeText = (range: unknown): string =>
    listOf(range)
      .map((end) => listText(end, factor))
      .join(' to ');

  async function read(text: string): Promise<number[]> {
    const ends = requireReals(await readMatrix(text.replace(/\bto\b|\.\.+/, ',')), factor);
    return ends.length === 2 ? ends : reject('Two numbers are expected, such as 0.1 to 100.');
  }
</script>

<TypedField
  {path}
  label={field.label}
  text={rangeText(value)}
  placeholder={rangeText(field.default) || 'Such as 0.1 to 100'}
  {read}
  {onchange}
/>
