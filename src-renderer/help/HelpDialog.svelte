<!-- The manual's pages on the window, and a page for each analysis from its declaration. -->
<script lang="ts">
  import projects from '../../docs/projects.md?raw';
  import reports from '../../docs/reports.md?raw';
  import workbench from '../../docs/workbench.md?raw';
  import { session } from '../state/session.svelte';
  import Dialog from '../widgets/Dialog.svelte';
  import { matches } from '../widgets/search';
  import { analysisPage } from './analysis-page';
  import { renderMarkdown } from './markdown';

  let { topic = 'workbench', onclose }: { topic?: string; onclose: () => void } = $props();
  let query = $state('');
  const pages = $derived([
    { id: 'workbench', group: 'Using Polewright', title: 'The workbench', text: workbench },
    { id: 'projects', group: 'Using Polewright', title: 'Projects', text: projects },
    { id: 'reports', group: 'Using Polewright', title: 'Figures and reports', text: reports },
    ...(session.catalogue?.analyses ?? []).map((analysis) => ({
      id: analysis.id,
      group: analysis.question,
      title: analysis.title,
      text: analysisPage(analysis),
    })),
  ]);
  const found = $derived(pages.filter(({ text }) => matches(query, text)));
</script>

<Dialog title="Help" width={1040} height={760} {onclose}>
  <div class="columns">
    <nav class="stack" aria-label="Topics">
      <input data-first type="search" aria-label="Search the help" placeholder="Search the help" bind:value={query} />
      <div class="topics">
        {#each found as { id, group, title }, place (id)}
          {#if group !== found[place - 1]?.group}<h3 class="eyebrow">{group}</h3>{/if}
          <button
            type="button"
            class="clip"
            aria-current={id === topic && 'page'}
            onclick={() => (topic = id)}
            {@attach (button) =>
              void (id === topic && requestAnimationFrame(() => button.scrollIntoView({ block: 'nearest' })))}
          >
            {title}
          </button>
        {:else}
          <p class="muted">Nothing matches.</p>
        {/each}
      </div>
      <p class="muted small">Polewright {session.catalogue?.version}</p>
    </nav>
    {#key topic}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
      <!-- eslint-disable-next-line svelte/no-at-html-tags -- the text is the application's own -->
      <article tabindex="0">{@html renderMarkdown(pages.find(({ id }) => id === topic)?.text ?? '')}</article>
    {/key}
  </div>
</Dialog>

<style>
  .columns {
    display: grid;
    flex: 1;
    grid-template-columns: 240px 1fr;
    gap: 24px;
    min-height: 0;
  }
  nav {
    gap: 4px;
    min-height: 0;
  }
  .topics {
    flex: 1;
    overflow: auto;
  }
  h3 {
    padding: 12px 8px 3px;
  }
  button {
    width: 100%;
    padding: 4px 8px;
    border-radius: 5px;
  }
  button:hover {
    background: var(--hover);
  }
  button[aria-current='page'] {
    background: var(--accent-soft);
  }
  article {
    position: relative;
    padding-right: 16px;
    overflow: auto;
    font-size: 13.5px;
    line-height: 1.6;
    :global {
      h1 {
        font-size: 21px;
      }
      h2 {
        margin-top: 22px;
        font-size: 15px;
      }
      p,
      ul,
      ol,
      table {
        margin: 8px 0;
      }
      code {
        padding: 1px 4px;
        border-radius: 4px;
        background: var(--hover);
      }
      table {
        width: 100%;
        border-spacing: 0;
      }
      th,
      td {
        padding: 5px 14px 5px 0;
        border-bottom: 1px solid var(--line);
        text-align: left;
        vertical-align: top;
      }
      strong,
      th {
        font-weight: 600;
      }
    }
  }
</style>
