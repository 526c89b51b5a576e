<!-- One choice among a few, side by side. -->
<script lang="ts" generics="Value extends string">
  interface Props {
    label: string;
    choices: readonly Value[];
    value: Value;
    onchange: (value: Value) => void;
  }
  const { label, choices, value, onchange }: Props = $props();
</script>

<div role="group" aria-label={label}>
  {#each choices as choice (choice)}
    <button type="button" aria-pressed={choice === value} onclick={() => onchange(choice)}>{choice}</button>
  {/each}
</div>

<style>
  div {
    display: inline-flex;
    flex: none;
    padding: 2px;
    border-radius: var(--radius);
    background: var(--hover);
  }
  button {
    flex: auto;
    padding: var(--segment-padding, 2px 9px);
    border-radius: 4px;
    color: var(--muted);
    font-size: 12px;
    font-weight: 500;
    text-align: center;
    white-space: nowrap;
  }
  [aria-pressed='true'] {
    background: var(--raised);
    box-shadow: 0 1px 2px rgb(0 0 0 / 18%);
    color: var(--text);
  }
</style>
