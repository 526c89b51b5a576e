<script lang="ts">
  import type { KindDescription } from '../../src-core/models/model';
  import { call } from '../client';
  import { openCreated } from '../state/actions';
  import { session } from '../state/session.svelte';
  import Dialog from '../widgets/Dialog.svelte';

  const { onclose }: { onclose: () => void } = $props();
  const allKinds = $derived(session.catalogue?.kinds ?? []);
  const groups = $derived([...new Set(allKinds.map(({ group }) => group))]);

  function create({ title, template }: KindDescription): void {
    onclose();
    void openCreated(call('addModel', { name: title, model: template }));
  }
</script>

<Dialog title="New model" width={940} {onclose}>
  <p class="muted">Each starts as a small example, which you then edit.</p>
  {#each groups as title (title)}
    <h3 class="eyebrow">{title}</h3>
    <div class="kinds">
      {#each allKinds.filter(({ group }) => group === title) as kind (kind.kind)}
        <button type="button" class="card stack tight" data-kind={kind.kind} onclick={() => create(kind)}>
          <b>{kind.title}</b><span class="muted small">{kind.description}</span>
        </button>
      {/each}
    </div>
  {/each}
</Dialog>

<style>
  .kinds {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(260px, 1fr));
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
