<script lang="ts">
  import { ArrowDown, ArrowUp, ChevronDown, ChevronRight, X } from '@lucide/svelte';
  import { session } from '../state/session.svelte';
  import IconButton from '../widgets/IconButton.svelte';
  import { composer, type Section } from './composer.svelte';
  import SectionParts from './SectionParts.svelte';

  interface Props {
    section: Section;
    unfolded: boolean;
    onfold: () => void;
    onup?: () => void;
    ondown?: () => void;
    onremove: () => void;
  }
  const { section, unfolded, onfold, onup, ondown, onremove }: Props = $props();
  const entry = $derived(section.type === 'item' ? session.entry(section.id) : undefined);
  const name = $derived(section.type === 'text' ? section.heading || section.text.slice(0, 40) || 'Text' : entry!.name);
  const detail = $derived(entry?.type === 'result' ? session.model(entry.model)?.name : (entry?.type ?? 'text'));
</script>

<div class="card">
  <div class="row head">
    <button class="row grow name" aria-expanded={unfolded} onclick={onfold}>
      {#if unfolded}<ChevronDown />{:else}<ChevronRight />{/if}
      <span class="grow"><span class="clip">{name}</span> <span class="clip muted small">{detail}</span></span>
    </button>
    <IconButton icon={ArrowUp} label="Move {name} up" disabled={!onup} onclick={onup!} />
    <IconButton icon={ArrowDown} label="Move {name} down" disabled={!ondown} onclick={ondown!} />
    <IconButton icon={X} label="Remove {name} from the report" onclick={onremove} />
  </div>
  {#if unfolded}
    <div class="stack tight body" {@attach (body) => body.scrollIntoView({ block: 'nearest' })}>
      {#if section.type === 'text'}
        <input
          aria-label="Heading"
          placeholder="Heading, if any"
          maxlength="300"
          value={section.heading ?? ''}
          onchange={({ currentTarget }) => composer.replace(section, { ...section, heading: currentTarget.value })}
        />
        <textarea
          aria-label="Text"
          placeholder="Paragraphs, lists with “- ”, and formulas as $\zeta = 0.1$"
          value={section.text}
          onchange={({ currentTarget }) => composer.replace(section, { ...section, text: currentTarget.value })}
        ></textarea>
      {:else if entry && entry.type !== 'model'}
        <SectionParts {section} results={entry.type === 'result' ? [entry.id] : entry.results} />
      {:else}
        <p class="muted small">The model's summary and notes.</p>
      {/if}
    </div>
  {/if}
</div>

<style>
  .card {
    padding: 3px 2px 3px 4px;
  }
  .head {
    gap: 0;
  }
  .head :global(.icon) {
    width: 22px;
  }
  .name {
    gap: 4px;
    line-height: 1.3;
  }
  .clip {
    display: block;
  }
  .body {
    padding: 6px 8px 6px 6px;
  }
  textarea {
    min-height: 90px;
  }
</style>
