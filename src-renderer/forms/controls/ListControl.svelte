<!-- A list: of names or numbers on one line, and of anything else row by row. -->
<script lang="ts">
  import { Plus, X } from '@lucide/svelte';
  import IconButton from '../../widgets/IconButton.svelte';
  import Control from '../Control.svelte';
  import type { ControlProps, Values } from '../form-state.svelte';
  import TypedField from '../TypedField.svelte';
  import { shownUnit } from '../units';
  import NumbersControl from './NumbersControl.svelte';

  const PAGE = 20;
  const { field, path, value, onchange }: ControlProps = $props();
  const item = $derived(field.item!);
  const items = $derived(Array.from((value ?? field.default ?? []) as ArrayLike<unknown>));
  /** The members of a small, flat group stand side by side, as in a table. */
  const columns = $derived(
    item.fields?.every((member) => !member.fields && !member.item && !member.when) && item.fields.length <= 6
      ? item.fields
      : undefined,
  );
  let shown = $state(PAGE);

  /** Names are parted by commas, unless one of them holds a comma. */
  const namesText = $derived(items.join(items.some((name) => String(name).includes(',')) ? '\n' : ', '));
  const readNames = (text: string): string[] =>
    text
      .replace(/\n$/, '')
      .split(/[\n\t]/.test(text) ? /[\n\t]/ : ',')
      .map((name) => name.trim());

  function add(): void {
    shown = Math.max(shown, items.length + 1);
    onchange([...items, item.fields ? {} : undefined]);
  }

  const remove = (place: number): void =>
    onchange(items.length > 1 || field.required ? items.toSpliced(place, 1) : undefined);
</script>

{#if item.control === 'text'}
  <TypedField
    plain
    {path}
    label={field.label}
    text={namesText}
    placeholder="Separated by commas"
    read={readNames}
    {onchange}
  />
{:else if item.control === 'number' || item.control === 'integer'}
  <NumbersControl field={{ ...field, control: 'vector' }} {path} {value} {onchange} />
{:else}
  <div id={path} class="stack tight list" role="group" aria-label={field.label}>
    {#each items.slice(0, shown) as entry, place (place)}
      {@const name = `${field.label} ${place + 1}`}
      <div class="row entry">
        <span class="muted small number">{place + 1}</span>
        {#if columns}
          <div class="grow columns">
            {#each columns as member (member.name)}
              <div class="stack tight" class:long={member.control === 'vector'}>
                <span class="muted small heading" class:repeated={place > 0} title={member.help}>
                  {member.label}{member.unit ? `, ${shownUnit(member).unit}` : ''}
                </span>
                <Control
                  field={{ ...member, label: `${member.label} of ${name}` }}
                  path="{path}.{place}.{member.name}"
                  value={(entry as Values)?.[member.name]}
                  onchange={(next) => onchange(items.with(place, { ...(entry as Values), [member.name]: next }))}
                />
              </div>
            {/each}
          </div>
        {:else}
          <div class="grow stack tight">
            <Control
              field={{ ...item, label: name }}
              path="{path}.{place}"
              value={entry}
              onchange={(next) => onchange(items.with(place, next))}
            />
          </div>
        {/if}
        <IconButton icon={X} label="Remove {name}" onclick={() => remove(place)} />
      </div>
    {/each}
    <div class="row">
      <button type="button" class="quiet" aria-label="Add to {field.label}" onclick={add}><Plus />Add</button>
      {#if items.length > shown}
        <button type="button" class="link" onclick={() => (shown += 5 * PAGE)}>Show more of {items.length}</button>
      {/if}
    </div>
  </div>
{/if}

<style>
  .list {
    container-type: inline-size;
  }
  .entry {
    gap: 4px;
    align-items: start;
  }
  .number {
    min-width: 14px;
    line-height: 28px;
  }
  .columns {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(90px, 1fr));
    gap: 4px;
  }
  .entry:has(.heading:not(.repeated)) > :global(:not(.columns)) {
    margin-top: 21px;
  }
  @container (width <= 520px) {
    .long,
    .columns:has(> .long:nth-child(2)) > * {
      grid-column: 1 / -1;
    }
    .entry:has(.repeated) {
      margin-top: 4px;
      padding-top: 6px;
      border-top: 1px solid var(--line);
    }
  }
  @container (width > 520px) {
    .repeated {
      display: none;
    }
  }
</style>
