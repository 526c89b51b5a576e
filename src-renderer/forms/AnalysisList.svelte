<!-- The analyses that fit a model, by the question that they answer. -->
<script lang="ts">
  import type { ModelEntry } from '../../src-main/store/records';
  import { session } from '../state/session.svelte';
  import PaneSearch from '../widgets/PaneSearch.svelte';
  import { matches } from '../widgets/search';
  import { beginStudy } from './study-form.svelte';

  const { model }: { model: ModelEntry } = $props();
  let query = $state('');
  const offered = $derived(
    session.analysesFor(model).filter(({ title, purpose, keywords }) => matches(query, title, purpose, ...keywords)),
  );
  const questions = $derived([...new Set(offered.map(({ question }) => question))]);
</script>

<PaneSearch label="Find an analysis" bind:query />
<div class="pane-body stack">
  {#each questions as question (question)}
    <section>
      <h2 class="eyebrow">{question}</h2>
      {#each offered.filter((analysis) => analysis.question === question) as { id, title, purpose } (id)}
        <button data-analysis={id} onclick={() => beginStudy(model.id, id)}>
          <b>{title}</b>
          <span class="muted small">{purpose}</span>
        </button>
      {/each}
    </section>
  {:else}
    {#if session.catalogue}
      <p class="muted">{query ? 'Nothing matches.' : 'No analysis takes this kind of model by itself.'}</p>
    {/if}
  {/each}
</div>

<style>
  .pane-body {
    padding: 8px 6px;
  }
  h2,
  p {
    padding: 4px 8px;
  }
  button {
    width: 100%;
    padding: 5px 8px;
    border-radius: var(--radius);
    line-height: 1.35;
  }
  button:hover {
    background: var(--hover);
  }
  b {
    display: block;
    font-weight: 550;
  }
</style>
