<script lang="ts">
  import { formatCell, isFormula } from '../../src-core/figures/units';
  import type { Cell } from '../../src-core/figures/view';
  import Tex from '../widgets/Tex.svelte';

  const { cell }: { cell: Cell } = $props();
</script>

{#if isFormula(cell)}<span title={cell.text}><Tex tex={cell.tex} /></span>{:else}{formatCell(cell)}{/if}
