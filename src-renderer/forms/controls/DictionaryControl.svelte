<!-- Values by name. -->
<script lang="ts">
  import { Plus, X } from '@lucide/svelte';
  import IconButton from '../../widgets/IconButton.svelte';
  import Control from '../Control.svelte';
  import type { ControlProps, Values } from '../form-state.svelte';
  import { reject } from '../typed-values';
  import TypedField from '../TypedField.svelte';

  const { field, path, value, onchange }: ControlProps = $props();
  const entries = $derived(Object.entries((value ?? field.default ?? {}) as Values));
  const isTaken = (name: string): boolean => entries.some(([other]) => other === name);
  const replace = (next: [string, unknown][]): void =>
    onchange(next.length > 0 || field.required ? Object.fromEntries(next) : undefined);

  function add(): void {
    let count = entries.length + 1;
    while (isTaken(`p${count}`)) count++;
    replace([...entries, [`p${count}`, undefined]]);
  }
</script>

<div id={path} class="stack tight" role="group" aria-label={field.label}>
  {#each entries as [name, entry], place (place)}
    <div class="entry">
      <TypedField
        path="{path}.name-{place}"
        label="Name {place + 1} of {field.label}"
        text={name}
        read={(text) => (text.trim() !== name && isTaken(text.trim()) ? reject('That name is taken.') : text.trim())}
        onchange={(next) => replace(entries.with(place, [String(next ?? name), entry]))}
      />
      <div class="stack tight">
        <Control
          field={{ ...field.item!, label: name }}
          path="{path}.{name}"
          value={entry}
          onchange={(next) => replace(entries.with(place, [name, next]))}
        />
      </div>
      <IconButton icon={X} label="Remove {name}" onclick={() => replace(entries.toSpliced(place, 1))} />
    </div>
  {/each}
  <div><button type="button" class="quiet" aria-label="Add to {field.label}" onclick={add}><Plus />Add</button></div>
</div>

<style>
  .entry {
    display: grid;
    grid-template-columns: minmax(0, 1fr) minmax(0, 2fr) 26px;
    gap: 4px;
    align-items: start;
  }
</style>
