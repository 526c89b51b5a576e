<script lang="ts">
  import type { ControlProps } from '../form-state.svelte';

  const { field, path, value, onchange }: ControlProps = $props();
</script>

<input
  id={path}
  type="checkbox"
  aria-label={field.label}
  checked={Boolean(value ?? field.default)}
  onchange={({ currentTarget }) => onchange(currentTarget.checked)}
/>
