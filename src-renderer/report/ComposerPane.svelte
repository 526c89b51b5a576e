<script lang="ts">
  import { Plus } from '@lucide/svelte';
  import { session } from '../state/session.svelte';
  import { workspace } from '../state/workspace.svelte';
  import { composer, type Section } from './composer.svelte';
  import CoverFields from './CoverFields.svelte';
  import SectionCard from './SectionCard.svelte';

  let dragged: Section | undefined;
  let unfolded = $state<number>();

  function offerItems(): void {
    const choices = [...session.results, ...session.comparisons, ...session.models]
      .filter(({ id }) => !composer.includes(id))
      .map((entry) => ({ label: session.fullName(entry), detail: entry.type, run: () => composer.add(entry.id) }));
    const everything = { label: 'All results and comparisons', run: () => composer.addEverything() };
    workspace.dialog = { type: 'pick', title: 'Add to the report', choices: [...choices, everything] };
  }

  function addText(): void {
    unfolded = composer.sections.length;
    composer.append({ type: 'text', text: '' });
  }

  function move(section: Section, place: number): void {
    unfolded = undefined;
    composer.move(section, composer.sections[place]);
  }
</script>

<div class="pane-head"><h2>Compose the report</h2></div>
{#if composer.composition}
  <div class="pane-body stack">
    <CoverFields composition={composer.composition} />
    <h3 class="eyebrow">Sections</h3>
    <ol class="stack tight">
      {#each composer.sections as section, place (place)}
        <li
          draggable={unfolded !== place}
          ondragstart={() => (dragged = section)}
          ondragend={() => (dragged = undefined)}
          ondragover={(event) => dragged && event.preventDefault()}
          ondrop={() => dragged && move(dragged, place)}
        >
          <SectionCard
            {section}
            unfolded={unfolded === place}
            onfold={() => (unfolded = unfolded === place ? undefined : place)}
            onup={place > 0 ? () => move(section, place - 1) : undefined}
            ondown={place < composer.sections.length - 1 ? () => move(section, place + 1) : undefined}
            onremove={() => ((unfolded = undefined), composer.replace(section))}
          />
        </li>
      {/each}
    </ol>
  </div>
  <div class="pane-foot row">
    <button class="button grow" aria-label="Add a result" onclick={offerItems}><Plus />Result</button>
    <button class="button grow" aria-label="Add text" onclick={addText}><Plus />Text</button>
  </div>
{/if}

<style>
  ol {
    margin: -6px 0 0;
    padding: 0;
    list-style: none;
  }
</style>
