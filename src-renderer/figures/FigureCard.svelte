<script lang="ts">
  import { Download, Maximize2, Minimize2, Pause, Play, Scan } from '@lucide/svelte';
  import { prefersReducedMotion } from 'svelte/motion';
  import { heightFor, traitsOf } from '../../src-core/figures/figure-types';
  import type { FigureSettings, Vibration } from '../../src-core/figures/settings';
  import { VIBRATIONS } from '../../src-core/figures/units';
  import type { Figure } from '../../src-core/figures/view';
  import { call } from '../client';
  import { session } from '../state/session.svelte';
  import { receive } from '../state/transfer';
  import IconButton from '../widgets/IconButton.svelte';
  import Menu from '../widgets/Menu.svelte';
  import ChartCanvas from './ChartCanvas.svelte';
  import type { FigureControl } from './figure-control';
  import type { Range } from './mount-chart';

  const LOWEST = 310;
  const HIGHEST = 350;
  const ZOOM_HELP = 'Drag a box to zoom, or turn the wheel with Ctrl. Drag with Shift to pan. Double-click to reset.';
  interface Props {
    figure: Figure;
    /** The channel, shared by the figures of a page, by name. */
    channel?: string;
    mode?: number;
    control?: FigureControl;
    /** In pixels; by default it suits the figure. */
    fixedHeight?: number;
  }
  let { figure, channel = $bindable(), mode = $bindable(0), control, fixedHeight }: Props = $props();
  let width = $state(0);
  let showsAll = $state(false);
  let enlarged = $state(false);
  let playing = $state(!prefersReducedMotion.current);
  let chosenVibration = $state<Vibration>();
  let viewpoint = $state.raw<FigureSettings['viewpoint']>();
  const isNarrow = $derived(width < 480);
  const home = $derived(showsAll ? undefined : control?.focus);
  const traits = $derived(traitsOf(figure));
  const channels = $derived(traits.channels ?? []);
  const channelIndex = $derived(Math.max(0, channels.indexOf(channel ?? '')));
  const vibration = $derived(chosenVibration ?? traits.vibration);
  const shown = $derived<FigureSettings>({
    frequencyUnit: session.frequencyUnit,
    channel: channelIndex,
    vibration,
    mode,
  });
  const settings = $derived<FigureSettings>({
    ...shown,
    theme: session.theme,
    fontSize: isNarrow ? 11 : 12,
    fontFamily: '"Inter Variable", sans-serif',
  });
  // A zoom means nothing in another unit or channel.
  let range = $derived.by((): Range | undefined => void shown);

  const exports = (['svg', 'png', 'csv'] as const).map((format) => ({
    label: { svg: 'Vector picture (.svg)', png: 'Picture (.png)', csv: 'Numbers (.csv)' }[format],
    run: () =>
      receive(call('exportFigure', { figure, format, settings: { ...shown, range: range ?? home, viewpoint } })),
  }));
</script>

<figure class="card" class:enlarged data-figure={figure.id} bind:clientWidth={width}>
  <div class="row wrap head">
    <h3 class="grow clip" title={figure.title}>{figure.title}</h3>
    <div class="row pickers" class:below={isNarrow}>
      {#if traits.vibration}
        <select
          aria-label="Quantity of {figure.title}"
          bind:value={() => vibration, (next) => (chosenVibration = next)}
        >
          {#each VIBRATIONS as name (name)}<option>{name}</option>{/each}
        </select>
      {/if}
      {#if channels.length > 1}
        <select
          aria-label="Channel of {figure.title}"
          bind:value={() => channelIndex, (next) => (channel = channels[next])}
        >
          {#each channels as name, index (index)}<option value={index}>{name}</option>{/each}
        </select>
      {/if}
      {#if traits.modes}
        <select aria-label="Mode" bind:value={mode}>
          {#each traits.modes as label, index (index)}<option value={index}>{label}</option>{/each}
        </select>
      {/if}
    </div>
    <div class="row tools">
      {#if traits.isAnimated}
        <IconButton
          icon={playing ? Pause : Play}
          label={playing ? 'Pause' : 'Play'}
          onclick={() => (playing = !playing)}
        />
      {/if}
      {#if control?.focus && !range}
        <button class="link small whole" onclick={() => (showsAll = !showsAll)}>
          {showsAll ? 'Zoom in' : 'Show all'}
        </button>
      {:else if traits.zoom || viewpoint}
        <span class="row" title={ZOOM_HELP}>
          <IconButton
            icon={Scan}
            label={range || viewpoint ? 'Reset the view' : ZOOM_HELP}
            disabled={!range && !viewpoint}
            onclick={() => (range = viewpoint = undefined)}
          />
        </span>
      {/if}
      <IconButton
        icon={enlarged ? Minimize2 : Maximize2}
        label={enlarged ? 'Shrink' : 'Enlarge'}
        onclick={() => (enlarged = !enlarged)}
      />
      <Menu actions={exports} label="Export {figure.title}"><Download /></Menu>
    </div>
  </div>
  <div
    class="chart"
    style:height={enlarged
      ? 'calc(100vh - 210px)'
      : `${fixedHeight ?? Math.max(LOWEST, Math.min(HIGHEST, heightFor(figure, width)))}px`}
    {@attach (chart) => void (enlarged && chart.parentElement!.scrollIntoView({ block: 'nearest' }))}
  >
    <ChartCanvas {figure} {settings} {control} {home} {playing} bind:range bind:viewpoint />
  </div>
  {#if control || figure.caption}
    <figcaption class="muted small">
      {#if control}<span class="hint">{control.hint}</span>{/if}
      {figure.caption}
    </figcaption>
  {/if}
</figure>

<style>
  figure {
    padding: 6px 8px 10px;
  }
  .enlarged {
    grid-column: 1 / -1;
  }
  .head {
    gap: 2px 6px;
    padding-left: 6px;
  }
  h3 {
    flex-basis: auto;
    max-width: calc(100% - 130px);
  }
  .pickers {
    gap: 6px;
  }
  .pickers:not(:has(select)) {
    display: none;
  }
  .below {
    order: 1;
    width: 100%;
  }
  .pickers select {
    width: auto;
    max-width: 260px;
    min-height: 24px;
    padding-block: 0;
    font-size: 12px;
  }
  .tools {
    gap: 0;
    margin-left: auto;
  }
  .whole {
    margin-right: 6px;
  }
  .chart {
    position: relative;
  }
  figcaption {
    padding: 2px 6px 0;
  }
  .hint {
    color: var(--accent);
    font-weight: 500;
  }
</style>
