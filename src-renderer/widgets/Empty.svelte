<!-- An empty pane says what to do next. -->
<script lang="ts">
  import type { Component, Snippet } from 'svelte';

  const {
    icon: Icon,
    title,
    text,
    children,
  }: { icon: Component; title: string; text: string; children?: Snippet } = $props();
</script>

<div class="empty">
  <span><Icon /></span>
  <h2>{title}</h2>
  <p class="muted">{text}</p>
  {#if children}<div class="row">{@render children()}</div>{/if}
</div>

<style>
  .empty {
    display: grid;
    gap: 6px;
    justify-items: center;
    max-width: 420px;
    margin: auto;
    padding: 24px 16px;
    text-align: center;
    text-wrap: balance;
  }
  span {
    display: flex;
    margin-bottom: 4px;
    padding: 12px;
    border-radius: 12px;
    background: var(--accent-soft);
    color: var(--accent);
  }
  span :global(svg.lucide) {
    width: 22px;
    height: 22px;
  }
  h2 {
    font-size: 14px;
  }
  .row {
    margin-top: 8px;
  }
</style>
