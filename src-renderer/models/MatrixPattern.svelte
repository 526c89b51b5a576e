<script lang="ts">
  import { patternOf } from '../../src-core/figures/matrix-view';
  import type { AnyMatrix } from '../../src-core/linalg/types';

  const SIDE = 300;
  const THINNEST = 16;
  const { name, matrix }: { name: string; matrix: AnyMatrix } = $props();
  const { width, height, filled } = $derived(patternOf(matrix, SIDE));
  const length = (count: number): number => Math.max(THINNEST, (SIDE * count) / Math.max(matrix.rows, matrix.cols));
  /** A rectangle for each run of filled cells in a row. */
  const outline = $derived.by(() => {
    const runs: string[] = [];
    for (let at = 0; at < filled.length; at++) {
      if (!filled[at]) continue;
      const start = at;
      while (filled[at + 1] && (at + 1) % width > 0) at++;
      runs.push(`M${start % width} ${Math.floor(start / width)}h${at - start + 1}v1H${start % width}z`);
    }
    return runs.join('');
  });
</script>

<svg
  role="img"
  aria-label="Where {name} has nonzero entries"
  viewBox="0 0 {width} {height}"
  preserveAspectRatio="none"
  width={length(matrix.cols)}
  height={length(matrix.rows)}
>
  <path d={outline} />
</svg>

<style>
  svg {
    align-self: center;
    outline: 1px solid var(--line-strong);
    background: var(--pane);
    fill: var(--accent);
  }
</style>
