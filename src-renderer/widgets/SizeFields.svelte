<script lang="ts">
  import { on } from 'svelte/events';

  type Size = { rows: number; cols: number };
  interface Props {
    name: string;
    words?: [string, string];
    size: Size;
    most: number;
    onresize: (size: Size) => void;
  }
  const { name, words = ['Rows', 'Columns'], size, most, onresize }: Props = $props();

  function resize(side: keyof Size, input: HTMLInputElement): void {
    if (input.reportValidity()) onresize({ rows: size.rows, cols: size.cols, [side]: input.valueAsNumber });
  }
</script>

<div class="row small muted">
  {#each ['rows', 'cols'] as const as side, index (side)}
    <label class="row">
      {words[index]}
      <input
        type="number"
        required
        min="1"
        max={Math.max(most, size[side])}
        aria-label="{words[index]} of {name}"
        value={size[side]}
        onchange={({ currentTarget }) => resize(side, currentTarget)}
        {@attach (input) => on(input, 'commit', () => input.valueAsNumber !== size[side] && resize(side, input))}
      />
    </label>
  {/each}
</div>

<style>
  label {
    flex: none;
    gap: 5px;
  }
  label input[type='number'] {
    width: 66px;
    min-height: 24px;
    padding: 1px 2px 1px 6px;
    color: var(--text);
  }
</style>
