<!-- The edge of a side pane, which the pointer or the arrow keys move. -->
<script lang="ts">
  import { session } from '../state/session.svelte';

  const [NARROWEST, WIDEST, KEY_STEP] = [190, 560, 16];
  const { side }: { side: 'left' | 'right' } = $props();
  const name = $derived(`${side}Width` as const);
  const width = $derived(session.state.preferences[name]);

  function resize(wanted: number, remember: boolean): void {
    session.prefer({ [name]: Math.round(Math.min(WIDEST, Math.max(NARROWEST, wanted))) }, remember);
  }

  function onpointermove(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    resize(side === 'left' ? event.clientX : innerWidth - event.clientX, false);
  }

  function onkeydown({ key }: KeyboardEvent): void {
    const step = { ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP }[key];
    if (step) resize(width + (side === 'left' ? step : -step), true);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (a separator that moves is a widget) -->
<div
  role="separator"
  tabindex="0"
  aria-label="Width of the {side} pane"
  aria-orientation="vertical"
  aria-valuenow={width}
  aria-valuemin={NARROWEST}
  aria-valuemax={WIDEST}
  onpointerdown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
  onpointerup={() => resize(width, true)}
  {onpointermove}
  {onkeydown}
></div>

<style>
  div {
    z-index: 5;
    flex: none;
    width: 7px;
    margin: 0 -3px;
    padding: 0 3px;
    background: var(--line) content-box;
    cursor: col-resize;
    user-select: none;
  }
  div:hover {
    background-color: var(--accent);
  }
</style>
