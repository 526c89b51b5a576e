<!-- A list to search by typing and to choose from by keys or by a click. -->
<script lang="ts">
  import type { Choice } from '../state/actions';
  import Dialog from './Dialog.svelte';
  import { matches } from './search';
  import Shortcut from './Shortcut.svelte';

  const MAX_SHOWN = 100;
  const { title, placeholder, choices, onclose }: Props = $props();
  interface Props {
    title: string;
    placeholder: string;
    choices: Choice[];
    onclose: () => void;
  }
  const id = $props.id();
  let query = $state('');
  let place = $state(0);
  const byName = $derived(choices.filter(({ label, detail }) => matches(query, label, detail)));
  const byKeyword = $derived(choices.filter(({ label, keywords = [] }) => matches(query, label, ...keywords)));
  const found = $derived([...new Set([...byName, ...byKeyword])].slice(0, MAX_SHOWN));

  function choose(choice?: Choice): void {
    if (!choice) return;
    onclose();
    // The dialog must be gone before a command can move the focus.
    setTimeout(() => choice.run());
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step && event.key !== 'Enter') return;
    event.preventDefault();
    if (!step) return choose(found[place]);
    place = (place + step + found.length) % found.length || 0;
    document.getElementById(`${id}-${place}`)?.scrollIntoView({ block: 'nearest' });
  }
</script>

<Dialog {title} width={560} height={440} {onclose}>
  <input
    data-first
    role="combobox"
    aria-label={placeholder}
    aria-expanded="true"
    aria-controls={id}
    aria-activedescendant={found.length ? `${id}-${place}` : undefined}
    {placeholder}
    bind:value={query}
    oninput={() => (place = 0)}
    {onkeydown}
  />
  <div {id} role="listbox" aria-label={title}>
    {#each found as choice, index (index)}
      <button
        type="button"
        id="{id}-{index}"
        class="menu-item"
        role="option"
        tabindex="-1"
        aria-selected={index === place}
        onpointermove={() => (place = index)}
        onclick={() => choose(choice)}
      >
        <span class="grow clip">{choice.label}</span>
        {#if choice.detail}<span class="muted small clip">{choice.detail}</span>{/if}
        <Shortcut keys={choice.shortcut} />
      </button>
    {/each}
  </div>
  {#if found.length === 0}<p class="muted">Nothing matches.</p>{/if}
</Dialog>

<style>
  [role='listbox'] {
    overflow: auto;
  }
  button {
    width: 100%;
  }
  .small {
    max-width: 50%;
  }
</style>
