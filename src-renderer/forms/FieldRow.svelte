<!-- A field's label, unit, control, help and error. -->
<script lang="ts">
  import Control from './Control.svelte';
  import { currentForm, type ControlProps } from './form-state.svelte';
  import { shownUnit } from './units';

  const { nested, ...control }: ControlProps & { nested?: boolean } = $props();
  const { field, path } = $derived(control);
  const form = currentForm();
  const error = $derived(nested ? undefined : form.errorAt(path));
  const { unit } = $derived(shownUnit(field));
</script>

<div class="stack tight" data-field={path}>
  {#if field.control === 'boolean'}
    <label class="check"><Control {...control} />{field.label}</label>
  {:else}
    <label class="row" for={path}>
      <span>{field.label}</span>{#if unit}<span class="muted small">({unit})</span>{/if}
    </label>
    <Control {...control} />
  {/if}
  {#if error}
    <p id="{path}-note" class="error" role="alert" {@attach (note) => note.scrollIntoView({ block: 'nearest' })}>
      {error}
    </p>
  {:else if field.help}
    <p id="{path}-note" class="muted">{field.help}</p>
  {/if}
</div>

<style>
  label.row {
    gap: 4px;
    align-items: baseline;
  }
  label {
    font-weight: 550;
  }
  .muted {
    font-size: 11.5px;
    font-weight: 400;
    line-height: 1.35;
  }
</style>
