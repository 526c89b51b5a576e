<script lang="ts">
  import { Box, ChartLine, Layers } from '@lucide/svelte';
  import type { Entry } from '../../src-main/store/records';

  const { entry }: { entry: Entry } = $props();
  const Icon = $derived({ model: Box, result: ChartLine, comparison: Layers }[entry.type]);
</script>

<Icon color={entry.type === 'model' ? 'var(--accent)' : 'var(--muted)'} />
