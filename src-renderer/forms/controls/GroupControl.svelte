<script lang="ts">
  import FieldSet from '../FieldSet.svelte';
  import type { ControlProps, Values } from '../form-state.svelte';

  const { field, path, value, onchange }: ControlProps = $props();
  const values = $derived((value ?? {}) as Values);

  function change(changed: Values): void {
    const filled = Object.entries({ ...values, ...changed }).filter(([, member]) => member !== undefined);
    onchange(filled.length > 0 || field.required ? Object.fromEntries(filled) : undefined);
  }
</script>

<div id={path} class="stack" role="group" aria-label={field.label}>
  <FieldSet nested fields={field.fields!} {path} {values} onchange={change} />
</div>

<style>
  div {
    gap: 8px;
    padding-left: 10px;
    border-left: 2px solid var(--line);
  }
</style>
