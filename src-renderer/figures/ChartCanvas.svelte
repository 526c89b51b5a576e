<!-- A figure's chart, drawn only while it is in view, and the handles that lie on it. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { traitsOf } from '../../src-core/figures/figure-types';
  import type { FigureSettings } from '../../src-core/figures/settings';
  import { USUAL_VIEWPOINT } from '../../src-core/figures/types/shapes/motion';
  import type { Figure } from '../../src-core/figures/view';
  import type { FigureControl, Handle } from './figure-control';
  import { mountChart, type MountedChart, type Range } from './mount-chart';

  const CYCLE_MS = 1800;
  const FRAME_MS = 30;
  const KEY_PIXELS = 8;
  const SNAP_PIXELS = 4;
  const CLICK_PIXELS = 4;
  const RADIANS_PER_PIXEL = 0.01;
  interface Props {
    figure: Figure;
    settings: FigureSettings;
    /** The part that the user has zoomed to. */
    range?: Range;
    /** What shows while there is no zoom; by default everything. */
    home?: Range;
    viewpoint?: FigureSettings['viewpoint'];
    playing: boolean;
    control?: FigureControl;
  }
  let { figure, settings, range = $bindable(), home, viewpoint = $bindable(), playing, control }: Props = $props();
  const { isAnimated, canTurn } = $derived(traitsOf(figure));
  let canvas: HTMLCanvasElement;
  let mounted = $state.raw<MountedChart>();
  let inView = $state(false);
  let layouts = $state(0);
  /** While a handle is dragged, the axes must not move under it. */
  let held = $state.raw<Range>();
  let press: { left: number; top: number; handle?: number } | undefined;
  let drawnFrom: unknown[] = [];

  function watch(element: HTMLElement): () => void {
    const observer = new IntersectionObserver((entries) => (inView = entries.at(-1)!.isIntersecting));
    observer.observe(element);
    return () => {
      observer.disconnect();
      const last = untrack(() => mounted);
      last?.unlink();
      last?.chart.destroy();
    };
  }

  $effect(() => {
    const sources = [figure, settings, JSON.stringify(held ?? range ?? home), viewpoint];
    if (!inView || sources.every((source, k) => source === drawnFrom[k])) return;
    drawnFrom = sources;
    untrack(() => {
      const behaviour = {
        mayZoomFrom: () => press?.handle === undefined && !control?.sweeps,
        zoomed: (shown: Range) => (range = shown),
        updated: () => void (control?.handles && untrack(() => layouts++)),
      };
      mounted = mountChart(
        canvas,
        figure,
        { ...settings, range: held ?? range ?? home, viewpoint },
        behaviour,
        mounted,
      );
    });
  });

  $effect(() => {
    if (!mounted || !isAnimated || !inView) return;
    const { chart, setPhase } = mounted;
    if (!playing) return setPhase(chart, 0);
    const timer = setInterval(
      () => document.hidden || setPhase(chart, (2 * Math.PI * Date.now()) / CYCLE_MS),
      FRAME_MS,
    );
    return () => clearInterval(timer);
  });

  function pixelOf({ x, y }: Handle): { left: number; top: number } | undefined {
    void layouts;
    const pixel = mounted?.pixelAt(mounted.chart, { panel: 0, x, y });
    return pixel && mounted!.placeAt(mounted!.chart, pixel.left, pixel.top) && pixel;
  }

  function moveHandle(index: number, left: number, top: number): void {
    const { chart, placeAt } = mounted!;
    const place = placeAt(chart, left, top);
    const { y } = chart.scales;
    if (place) control?.handles?.[index]?.move(place, (SNAP_PIXELS * (y.max - y.min)) / y.height);
  }

  function pick(left: number, top: number): void {
    const { chart, placeAt, pointAt } = mounted!;
    const place = placeAt(chart, left, top);
    if (place) control?.pick?.(place, pointAt(chart, left, top));
  }

  function pointerAt({ clientX, clientY }: PointerEvent): [left: number, top: number] {
    const box = canvas.getBoundingClientRect();
    return [clientX - box.left, clientY - box.top];
  }

  function onpointerdown(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (!mounted || event.button !== 0 || event.shiftKey) return;
    const [left, top] = pointerAt(event);
    const pressed = (event.target as HTMLElement).dataset.handle;
    const point = control?.grab && mounted.pointAt(mounted.chart, left, top);
    const handle = pressed === undefined ? point && control!.grab!(point) : Number(pressed);
    press = { left, top, handle };
    if (handle !== undefined) held = mounted.shownRange();
    if (handle !== undefined || canTurn) event.currentTarget.setPointerCapture(event.pointerId);
  }

  function onpointermove(event: PointerEvent): void {
    if (!press || event.buttons === 0) return;
    const [left, top] = pointerAt(event);
    if (press.handle !== undefined) moveHandle(press.handle, left, top);
    else if (control?.sweeps) pick(left, top);
    else if (canTurn) {
      const { azimuth, elevation } = viewpoint ?? USUAL_VIEWPOINT;
      const tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation + (top - press.top) * RADIANS_PER_PIXEL));
      viewpoint = { azimuth: azimuth - (left - press.left) * RADIANS_PER_PIXEL, elevation: tilt };
      press = { left, top };
    }
  }

  function onpointerup(event: PointerEvent): void {
    const [left, top] = pointerAt(event);
    if (press && press.handle === undefined && Math.hypot(left - press.left, top - press.top) < CLICK_PIXELS)
      pick(left, top);
    press = held = undefined;
  }

  function onkeydown(event: KeyboardEvent, index: number, { left, top }: { left: number; top: number }): void {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!step) return;
    event.preventDefault();
    moveHandle(index, left + KEY_PIXELS * step[0], top + KEY_PIXELS * step[1]);
  }
</script>

<!-- svelte-ignore a11y_no_static_element_interactions (the handles and the form offer the same by keyboard) -->
<div
  class:picks={control?.pick}
  class:turns={canTurn}
  data-dragging={held && ''}
  {onpointerdown}
  {onpointermove}
  {onpointerup}
  onpointercancel={() => (press = held = undefined)}
  ondblclick={() => (range = viewpoint = undefined)}
  {@attach watch}
>
  <!-- svelte-ignore a11y_no_interactive_element_to_noninteractive_role (it is a picture) -->
  <canvas bind:this={canvas} role="img" aria-label={figure.title}></canvas>
  {#each control?.handles ?? [] as handle, index (index)}
    {@const pixel = pixelOf(handle)}
    {#if pixel}
      <button
        data-handle={index}
        aria-label={handle.label}
        title="Drag it, or use the arrow keys"
        style:left="{pixel.left}px"
        style:top="{pixel.top}px"
        onkeydown={(event) => onkeydown(event, index, pixel)}
      ></button>
    {/if}
  {/each}
</div>

<style>
  div {
    position: absolute;
    inset: 0;
    user-select: none;
  }
  .picks {
    cursor: pointer;
  }
  .turns {
    cursor: grab;
  }
  button {
    position: absolute;
    width: 20px;
    height: 20px;
    border: 1.5px solid var(--accent);
    border-radius: 50%;
    background: color-mix(in srgb, var(--accent) 16%, transparent);
    cursor: grab;
    touch-action: none;
    translate: -50% -50%;
  }
  [data-dragging],
  [data-dragging] button {
    cursor: grabbing;
  }
</style>
