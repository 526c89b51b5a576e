<!-- Another analysis of the form's model, with its own options. -->
<script lang="ts">
  import { call } from '../../client';
  import { session } from '../../state/session.svelte';
  import FieldSet from '../FieldSet.svelte';
  import { currentForm, filledValues, type ControlProps, type Values } from '../form-state.svelte';
  import { withOnlyTest } from '../measurements';
  import type { StudyForm } from '../study-form.svelte';

  const { field, path, value, onchange }: ControlProps = $props();
  const form = currentForm() as StudyForm;
  const { analysis = '', options = {} } = $derived((value ?? {}) as { analysis?: string; options?: Values });
  const model = $derived(session.models.find(({ id }) => id === form.model));
  const offered = $derived(model ? session.analysesFor(model).filter(({ id }) => id !== form.analysis) : []);
  const fields = $derived(session.analysis(analysis)?.options ?? []);

  let latest = '';

  /** Without a suggestion the fields start empty, and running says what is missing. */
  async function choose(id: string): Promise<void> {
    latest = id;
    const suggested = await call('suggestOptions', { model: form.model, analysis: id }).catch(() => ({}));
    if (id === latest) onchange({ analysis: id, options: withOnlyTest(id, suggested) });
  }
</script>

<div class="stack">
  <select
    id={path}
    aria-label={field.label}
    aria-invalid={Boolean(form.errorAt(path))}
    value={analysis}
    onchange={({ currentTarget }) => form.track(choose(currentTarget.value))}
  >
    {#each offered as { id, title } (id)}<option value={id}>{title}</option>{/each}
  </select>
  {#if fields.length > 0}
    {#key analysis}
      <div class="stack options">
        <FieldSet
          nested
          {fields}
          path="{path}.options"
          values={options}
          onchange={(change) => onchange({ analysis, options: filledValues(fields, { ...options, ...change }) })}
        />
      </div>
    {/key}
  {/if}
</div>

<style>
  .options {
    padding-left: 10px;
    border-left: 2px solid var(--line);
  }
</style>
