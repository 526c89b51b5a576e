<script lang="ts">
  import { CircleAlert, Info, TriangleAlert } from '@lucide/svelte';
  import type { Snippet } from 'svelte';

  interface Props {
    tone: 'info' | 'warning' | 'failure';
    text: string;
    /** Buttons. */
    children?: Snippet;
  }
  const { tone, text, children }: Props = $props();
  const Icon = $derived({ info: Info, warning: TriangleAlert, failure: CircleAlert }[tone]);
</script>

<div class="row banner {tone}" role={tone === 'failure' ? 'alert' : undefined}>
  <Icon />
  <p class="grow">{text}</p>
  {@render children?.()}
</div>

<style>
  div {
    min-height: 34px;
    padding: 6px 10px;
    border-radius: var(--radius);
    background: var(--accent-soft);
    color: var(--accent);
  }
  .warning {
    background: var(--warn-soft);
    color: var(--warn);
  }
  .failure {
    background: var(--bad-soft);
    color: var(--bad);
  }
  p,
  div :global(.button:not(.primary)) {
    color: var(--text);
    overflow-wrap: anywhere;
  }
</style>
