<script lang="ts">
  import { FilePlus, FolderOpen, Import } from '@lucide/svelte';
  import { call } from '../client';
  import { COMMANDS } from '../state/commands';
  import { attempt, notices } from '../state/notices.svelte';
  import { session } from '../state/session.svelte';
  import ExampleCard from './ExampleCard.svelte';
  import ProjectList from './ProjectList.svelte';

  const STARTS = [
    { icon: FilePlus, title: 'New project', text: 'Start with an empty workbench', run: COMMANDS['new-project'].run },
    { icon: FolderOpen, title: 'Open', text: 'A project saved before', run: COMMANDS['open-project'].run },
    { icon: Import, title: 'Import', text: 'Or drop a model file anywhere', run: COMMANDS.import.run },
  ];
  let opening = $state<string>();

  async function open(example: string): Promise<void> {
    opening = example;
    const outcome = await attempt(() => call('openExample', { example }));
    if (outcome) notices.show({ text: `The example is ready, in ${outcome.leftAt}` });
    opening = undefined;
  }
</script>

<main>
  <section class="stack side">
    <div>
      <h1>Polewright</h1>
      <p class="muted">Control and vibration analysis, where every result carries its evidence.</p>
    </div>
    <div class="stack starts">
      {#each STARTS as { icon: Icon, title, text, run } (title)}
        <button class="card row" onclick={run}>
          <span class="symbol"><Icon /></span>
          <span><b>{title}</b><span class="muted small">{text}</span></span>
        </button>
      {/each}
    </div>
    <div class="stack tight">
      <h2 class="eyebrow">Recent projects</h2>
      <ProjectList most={8} onchoose={(path) => attempt(() => call('openProject', { path }))} />
    </div>
  </section>
  <section class="stack gallery">
    <div>
      <h2 class="title">Examples</h2>
      <p class="muted">Each opens as a project of your own, with its results computed on this computer.</p>
    </div>
    <div class="cards">
      {#each session.catalogue?.examples ?? [] as example (example.id)}
        <ExampleCard {example} busy={opening === example.id} disabled={!!opening} onclick={() => open(example.id)} />
      {/each}
    </div>
  </section>
</main>

<style>
  main {
    display: grid;
    flex: 1;
    grid-template-columns: 330px 1fr;
    min-height: 0;
  }
  section {
    gap: 22px;
    padding: 28px;
    overflow: auto;
  }
  .side {
    border-right: 1px solid var(--line);
    background: var(--pane);
  }
  h1 {
    font-size: 26px;
    letter-spacing: -0.02em;
  }
  .title {
    font-size: 17px;
  }
  .gallery {
    gap: 16px;
  }
  .starts {
    gap: 8px;
  }
  .starts button {
    gap: 12px;
    padding: 9px 12px;
  }
  .starts button:hover {
    border-color: var(--accent);
  }
  b {
    display: block;
    font-weight: 600;
  }
  .symbol {
    display: flex;
    padding: 9px;
    border-radius: 8px;
    background: var(--accent-soft);
    color: var(--accent);
  }
  .cards {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(260px, 1fr));
    gap: 12px;
  }
</style>
