<script lang="ts">
  import { load } from '../state/load.svelte';

  const { tex }: { tex: string } = $props();
  const markup = load(
    () => tex,
    async () => (await import('./typeset')).typeset(tex),
  );
</script>

<!-- eslint-disable-next-line svelte/no-at-html-tags -- KaTeX escapes its input -->
<span>{@html markup.value ?? ''}</span>
