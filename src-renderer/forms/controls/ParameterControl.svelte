<!-- One of the named parameters of the form's model. -->
<script lang="ts">
  import { call } from '../../client';
  import { load } from '../../state/load.svelte';
  import { session } from '../../state/session.svelte';
  import { currentForm, type ControlProps, type Values } from '../form-state.svelte';
  import type { StudyForm } from '../study-form.svelte';

  const { field, path, value, onchange }: ControlProps = $props();
  const form = currentForm() as StudyForm;
  const parameters = load(
    () => session.model(form.model)?.revision,
    async () => ((await call('getModel', { id: form.model })).model as Values).parameters as Values | undefined,
  );
  const chosen = $derived(String(value ?? ''));
</script>

<select
  id={path}
  aria-label={field.label}
  aria-invalid={Boolean(form.errorAt(path))}
  value={chosen}
  onchange={({ currentTarget }) => onchange(currentTarget.value)}
>
  {#if !Object.hasOwn(parameters.value ?? {}, chosen)}<option value={chosen} disabled>
      {chosen || 'Choose…'}
    </option>{/if}
  {#each Object.entries(parameters.value ?? {}) as [name, nominal] (name)}
    <option value={name}>{name} = {nominal}</option>
  {/each}
</select>
