<!-- Coordinates by their labels or numbers. Each one that is typed or picked becomes a chip. -->
<script lang="ts">
  import { X } from '@lucide/svelte';

  const MAX_OFFERED = 50;
  interface Props {
    label: string;
    /** The matrix that the picks take the place of. */
    instead: string;
    coordinates: string[];
    picks?: number[];
    onchange: (picks: number[]) => void;
  }
  const { label, instead, coordinates, picks = [], onchange }: Props = $props();
  const id = $props.id();
  let text = $state('');
  let error = $state('');
  const offered = $derived(coordinates.filter((name) => name.startsWith(text.trim())).slice(0, MAX_OFFERED));

  function take(): void {
    const names = coordinates.includes(text.trim()) ? [text.trim()] : text.split(/[\s,;]+/).filter(Boolean);
    const unknown = names.find((name) => !coordinates.includes(name));
    error = unknown
      ? `There is no coordinate ${unknown}. They run from ${coordinates[0]} to ${coordinates.at(-1)}.`
      : '';
    if (unknown || names.length === 0) return;
    onchange([...new Set([...picks, ...names.map((name) => coordinates.indexOf(name))])]);
    text = '';
  }
</script>

<label for={id}>{label}</label>
<div class="stack tight">
  <input
    {id}
    list="{id}-list"
    placeholder="Instead of {instead}: coordinates from {coordinates[0]} to {coordinates.at(-1)}"
    aria-invalid={error !== ''}
    bind:value={text}
    onchange={take}
    onkeydown={(event) => event.key === 'Enter' && (event.preventDefault(), take())}
  />
  <datalist id="{id}-list">
    {#each offered as name, index (index)}<option value={name}></option>{/each}
  </datalist>
  {#if error}<p class="error" role="alert">{error}</p>{/if}
  {#if picks.length > 0}
    <div class="row wrap">
      {#each picks as pick (pick)}
        <button
          type="button"
          class="badge"
          aria-label="Remove {coordinates[pick]}"
          onclick={() => onchange(picks.filter((other) => other !== pick))}
        >
          {coordinates[pick]}<X />
        </button>
      {/each}
    </div>
  {/if}
</div>
