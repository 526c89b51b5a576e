<!-- Keeps a fault in one part of the window from taking the rest with it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Banner from '../widgets/Banner.svelte';

  const { children }: { children: Snippet } = $props();
</script>

<svelte:boundary onerror={(error) => console.error(error)}>
  {@render children()}
  {#snippet failed(error, retry)}
    <Banner tone="failure" text="This could not be shown: {(error as Error).message}">
      <button class="button" onclick={retry}>Try again</button>
    </Banner>
  {/snippet}
</svelte:boundary>
