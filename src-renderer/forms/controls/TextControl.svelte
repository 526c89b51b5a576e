<script lang="ts">
  import type { ControlProps } from '../form-state.svelte';
  import TypedField from '../TypedField.svelte';

  const { field, path, value, onchange }: ControlProps = $props();
</script>

<TypedField
  plain
  {path}
  label={field.label}
  text={String(value ?? '')}
  placeholder={String(field.default ?? '')}
  read={(text) => text.trim()}
  {onchange}
/>
