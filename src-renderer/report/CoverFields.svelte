<script lang="ts">
  import type { Composition } from '../../src-main/workbench/composition';
  import { notices } from '../state/notices.svelte';
  import { session } from '../state/session.svelte';
  import { chooseFiles } from '../state/transfer';
  import Segments from '../widgets/Segments.svelte';
  import { composer } from './composer.svelte';

  const MAX_LOGO_BYTES = 10_000_000;
  const LOGO_TYPES = ['image/png', 'image/jpeg', 'image/webp', 'image/gif'];
  const { composition }: { composition: Composition } = $props();

  async function chooseLogo(): Promise<void> {
    const [file] = await chooseFiles({ accept: LOGO_TYPES.join() });
    const isUsable = LOGO_TYPES.includes(file.type) && file.size <= MAX_LOGO_BYTES;
    if (!isUsable || !(await createImageBitmap(file).catch(() => undefined)))
      return notices.show({
        text: 'The logo must be a PNG, JPEG, WebP or GIF picture of at most 10 MB.',
        isError: true,
      });
    const reader = new FileReader();
    reader.addEventListener('load', () => composer.change({ logo: String(reader.result) }));
    reader.readAsDataURL(file);
  }
</script>

<div class="fields">
  {#each [['title', 'Title'], ['author', 'Author'], ['date', 'Date']] as const as [name, label] (name)}
    <label for="report-{name}">{label}</label>
    <input
      id="report-{name}"
      maxlength="300"
      placeholder={name === 'date' ? 'The day of the export' : ''}
      value={composition[name] ?? ''}
      onchange={({ currentTarget }) => composer.change({ [name]: currentTarget.value })}
    />
  {/each}
  <span>Logo</span>
  <div class="row">
    {#if composition.logo}
      <img src={composition.logo} alt="The report's logo" />
      <button class="link" onclick={() => composer.change({ logo: undefined })}>Remove</button>
    {:else}
      <button class="link" onclick={chooseLogo}>Choose a picture…</button>
    {/if}
  </div>
  <span>Page</span>
  <div class="row wrap">
    <Segments
      label="Paper"
      choices={['A4', 'Letter']}
      value={composition.paper ?? 'A4'}
      onchange={(paper) => composer.change({ paper })}
    />
    <Segments
      label="The report's frequency unit"
      choices={['Hz', 'rad/s']}
      value={composition.frequencyUnit ?? session.frequencyUnit}
      onchange={(frequencyUnit) => composer.change({ frequencyUnit })}
    />
  </div>
</div>

<style>
  .fields {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    gap: 6px 10px;
    align-items: center;
  }
  img {
    max-width: 110px;
    max-height: 28px;
  }
</style>
