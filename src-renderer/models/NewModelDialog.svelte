<script lang="ts">
  import type { KindDescription } from '../../src-core/models/model';
  import { call } from '../client';
  import { openCreated } from '../state/actions';
  import { session } from '../state/session.svelte';
  import Dialog from '../widgets/Dialog.svelte';

  /** These lead the list; the others follow by name. */
  const COMMON = ['state-space', 'second-order', 'transfer-function'];
  const { onclose }: { onclose: () => void } = $props();
  const rank = ({ kind }: KindDescription): number => (COMMON.includes(kind) ? COMMON.indexOf(kind) : COMMON.length);
  const kinds = $derived(
    (session.catalogue?.kinds ?? []).toSorted((a, b) => rank(a) - rank(b) || a.title.localeCompare(b.title)),
  );

  function create({ title, template }: KindDescription): void {
    onclose();
    void openCreated(call('addModel', { name: title, model: template }));
  }
</script>

<Dialog title="New model" width={820} {onclose}>
  <p class="muted">Each starts as a small example, which you then edit.</p>
  <div class="kinds">
    {#each kinds as kind (kind.kind)}
      <button type="button" class="card stack tight" data-kind={kind.kind} onclick={() => create(kind)}>
        <b>{kind.title}</b><span class="muted small">{kind.description}</span>
      </button>
    {/each}
  </div>
</Dialog>

<style>
  .kinds {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(230px, 1fr));
    gap: 8px;
  }
  button {
    padding: 9px 12px;
  }
  button:hover {
    border-color: var(--accent);
  }
  b {
    font-weight: 600;
  }
</style>
