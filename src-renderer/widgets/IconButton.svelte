<script lang="ts">
  import type { Component } from 'svelte';

  interface Props {
    icon: Component;
    label: string;
    onclick: () => unknown;
    disabled?: boolean;
  }
  const { icon: Icon, label, onclick, disabled }: Props = $props();
</script>

<button type="button" class="icon" aria-label={label} title={label} {disabled} onclick={() => onclick()}>
  <Icon />
</button>
