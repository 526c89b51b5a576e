<!-- Writes a model, or a result's numbers, for other programs. -->
<script lang="ts">
  import { Download } from '@lucide/svelte';
  import type { ExportFormat } from '../../src-core/formats/export';
  import type { Entry } from '../../src-main/store/records';
  import { call } from '../client';
  import type { Action } from '../state/actions';
  import { session } from '../state/session.svelte';
  import { receive } from '../state/transfer';
  import Menu from '../widgets/Menu.svelte';

  const { entry, more = [] }: { entry: Entry; more?: Action[] } = $props();
  const formats = $derived(Object.entries(session.catalogue?.exportFormats ?? {}) as [ExportFormat, string][]);
  const actions = $derived(
    formats.map(([format, title]) => ({
      label: `${title} (.${format})`,
      run: () => receive(call('exportItem', { id: entry.id, format })),
    })),
  );
</script>

<Menu actions={[...actions, ...more]} look="button"><Download />Export</Menu>
