<!-- Labelled fields, with the advanced ones folded away. -->
<script lang="ts">
  import type { Field } from '../../src-core/values/fields';
  import FieldRow from './FieldRow.svelte';
  import { currentForm, relevantFields, type Values } from './form-state.svelte';

  interface Props {
    fields: Field[];
    path: string;
    values: Values;
    /** Names of the fields that something else shows. */
    omit?: string[];
    /** A field of a group leaves its error to the group's own row. */
    nested?: boolean;
    onchange: (change: Values) => void;
  }
  const { fields, path, values, omit = [], nested = false, onchange }: Props = $props();
  const form = currentForm();
  const shown = $derived(relevantFields(fields, values).filter(({ name }) => !omit.includes(name)));
  const advanced = $derived(shown.filter((field) => field.advanced));
  const changed = $derived(advanced.filter((field) => (values[field.name] ?? field.default) !== field.default).length);
  const hasNames = $derived(advanced.some(({ name }) => name.endsWith('Units')));
  let open = $state(false);
  $effect(() => {
    if (advanced.some(({ name }) => form.errorAt(`${path}.${name}`))) open = true;
  });
</script>

{#snippet rows(list: Field[])}
  {#each list as field (field.name)}
    {@const { name } = field}
    <FieldRow
      {field}
      {nested}
      path="{path}.{name}"
      value={values[name]}
      onchange={(value) => onchange({ [name]: value })}
    />
  {/each}
{/snippet}

{@render rows(shown.filter((field) => !field.advanced))}
{#if advanced.length > 0}
  <details bind:open>
    <summary>Advanced{hasNames ? ', with names and units' : ''}{changed ? ` (${changed} set)` : ''}</summary>
    {#if open}<div class="stack">{@render rows(advanced)}</div>{/if}
  </details>
{/if}

<style>
  .stack {
    margin-top: 10px;
  }
</style>
