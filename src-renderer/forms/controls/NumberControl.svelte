<script lang="ts">
  import type { ControlProps } from '../form-state.svelte';
  import { listText, readNumber } from '../typed-values';
  import TypedField from '../TypedField.svelte';
  import { shownUnit } from '../units';

  const { field, path, value, onchange }: ControlProps = $props();
  const { factor } = $derived(shownUnit(field));
</script>

<TypedField
  {path}
  label={field.label}
  text={listText(value, factor)}
  placeholder={listText(field.default, factor) || (field.required ? '' : 'Not set')}
  read={(text) => readNumber(text, factor)}
  {onchange}
/>
