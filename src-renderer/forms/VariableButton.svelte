<!-- Copies a matrix or list from any model or result of the project. -->
<script lang="ts">
  import { Variable } from '@lucide/svelte';
  import { asMatrix, sizeText } from '../../src-core/figures/matrix-view';
  import type { AnyMatrix } from '../../src-core/linalg/types';
  import { call } from '../client';
  import { attempt } from '../state/notices.svelte';
  import { session } from '../state/session.svelte';
  import { workspace } from '../state/workspace.svelte';
  import IconButton from '../widgets/IconButton.svelte';
  import { currentForm } from './form-state.svelte';

  const { label, listsOnly, onpick }: { label: string; listsOnly?: boolean; onpick: (A: AnyMatrix) => void } = $props();
  const form = currentForm();

  async function offer(): Promise<void> {
    const isAwaited = workspace.awaitReply();
    const variables = await call('listVariables', {});
    if (!isAwaited()) return;
    const choices = variables
      .filter(({ rows, cols }) => !listsOnly || rows === 1 || cols === 1)
      .map(({ item, name, ...size }) => ({
        label: `${name}  (${sizeText(size)})`,
        detail: session.fullName(session.entry(item)!),
        run: () => form.track(attempt(async () => onpick(asMatrix(await call('getVariable', { item, name }))!))),
      }));
    workspace.dialog = { type: 'pick', title: `Take ${label} from the project`, choices };
  }
</script>

<IconButton icon={Variable} label="Take {label} from the project" onclick={() => attempt(offer)} />
