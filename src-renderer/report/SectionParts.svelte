<!-- Which figures, channels and tables of a result or comparison go into the report. -->
<script lang="ts">
  import { traitsOf } from '../../src-core/figures/figure-types';
  import { overlayViews } from '../../src-core/figures/overlay';
  import { usualChannels, usualModes } from '../../src-core/figures/usual-parts';
  import { call } from '../client';
  import { load } from '../state/load.svelte';
  import { composer, type ItemSection } from './composer.svelte';

  const MAX_OFFERED = 36;
  const { section, results }: { section: ItemSection; results: number[] } = $props();
  const parts = load(
    () => results.join(),
    async () => {
      const views = await Promise.all(
        results.map(async (id) => ({ name: '', view: (await call('getResult', { id })).view })),
      );
      return { figures: overlayViews(views), tables: views.length === 1 ? views[0].view.tables : [] };
    },
  );

  type Choice = { key: string | number; title: string; usual: boolean };
  const groups = $derived.by((): Record<string, Choice[]> => {
    const { figures = [], tables = [] } = parts.value ?? {};
    const traits = figures.map(traitsOf);
    const channels = traits.find((own) => own.channels)?.channels ?? [];
    const modes = traits.find((own) => own.modes)?.modes ?? [];
    const named = ({ id, title }: { id: string; title: string }): Choice => ({ key: id, title, usual: true });
    return {
      figures: figures.map(named),
      channels: (channels.length > 1 ? channels : []).map((title, key) => ({
        key,
        title,
        usual: usualChannels(channels.length).includes(key),
      })),
      modes: modes.map((title, key) => ({ key, title, usual: usualModes(modes.length).includes(key) })),
      tables: tables.map(named),
    };
  });

  const isChosen = (group: string, { key, usual }: Choice): boolean =>
    (section[group as 'figures'] as Choice['key'][] | undefined)?.includes(key) ?? usual;

  function toggle(group: string, toggled: Choice): void {
    const keys = groups[group]
      .filter((choice) => isChosen(group, choice) !== (choice === toggled))
      .map(({ key }) => key);
    composer.replace(section, { ...section, [group]: keys });
  }
</script>

{#each Object.entries(groups).filter(([, choices]) => choices.length > 0) as [group, choices] (group)}
  <h4 class="eyebrow">{group}</h4>
  {#each choices.slice(0, MAX_OFFERED) as choice, index (index)}
    <label class="check small">
      <input type="checkbox" checked={isChosen(group, choice)} onchange={() => toggle(group, choice)} />
      <span class="clip">{choice.title}</span>
    </label>
  {/each}
{/each}
