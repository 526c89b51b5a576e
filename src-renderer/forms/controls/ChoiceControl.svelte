<script lang="ts">
  import { currentForm, type ControlProps } from '../form-state.svelte';

  const { field, path, value, onchange }: ControlProps = $props();
  const form = currentForm();
  const chosen = $derived(String(value ?? field.default ?? ''));
</script>

<div class="stack tight">
  <select
    id={path}
    aria-label={field.label}
    aria-invalid={Boolean(form.errorAt(path))}
    value={chosen}
    onchange={({ currentTarget }) => onchange(currentTarget.value || undefined)}
  >
    {#if field.default === undefined}<option value="">{field.required ? 'Choose…' : 'Not set'}</option>{/if}
    {#each Object.entries(field.choices ?? {}) as [name, meaning] (name)}
      <option value={name} title={meaning}>{name}</option>
    {/each}
  </select>
  {#if field.choices?.[chosen]}<p>{field.choices[chosen]}</p>{/if}
</div>

<style>
  p {
    font-size: 11.5px;
    line-height: 1.35;
  }
</style>
