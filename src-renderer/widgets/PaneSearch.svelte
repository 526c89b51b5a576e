<!-- The head of a side pane that is a search field. -->
<script lang="ts">
  import { Search } from '@lucide/svelte';

  interface Props {
    id?: string;
    label: string;
    placeholder?: string;
    query: string;
  }
  let { id, label, placeholder = label, query = $bindable() }: Props = $props();
</script>

<div class="pane-head">
  <Search color="var(--muted)" />
  <input {id} class="bare grow" type="search" aria-label={label} {placeholder} bind:value={query} />
</div>

<style>
  input {
    height: 28px;
    padding-left: 2px;
  }
</style>
