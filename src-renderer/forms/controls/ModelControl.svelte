<!-- Another model of the project. The result goes stale when that model changes. -->
<script lang="ts">
  import type { ModelReference } from '../../../src-main/workbench/sources';
  import { session } from '../../state/session.svelte';
  import { currentForm, type ControlProps } from '../form-state.svelte';

  const { field, path, value, onchange }: ControlProps = $props();
  const form = currentForm();
  const offered = $derived(session.models.filter(({ kind }) => field.kinds?.includes(kind) ?? true));
  const chosen = $derived(value === undefined ? '' : String((value as ModelReference).projectModel));
  const kinds = $derived(field.kinds?.map((kind) => session.kind(kind)?.title).join(', '));
</script>

<select
  id={path}
  aria-label={field.label}
  aria-invalid={Boolean(form.errorAt(path))}
  value={chosen}
  onchange={({ currentTarget: { value: id } }) => onchange(id ? { projectModel: Number(id) } : undefined)}
>
  <option value="">{field.required ? 'Choose a model…' : 'None'}</option>
  {#if chosen && !offered.some(({ id }) => String(id) === chosen)}
    <option value={chosen} disabled>The copy in this result</option>
  {/if}
  {#each offered as { id, name } (id)}<option value={String(id)}>{name}</option>{/each}
</select>
{#if offered.length === 0 && !chosen}<p class="small warn">First add a model to the project: {kinds}.</p>{/if}
