<!-- Where a result came from. -->
<script lang="ts">
  import { formatNumber } from '../../src-core/figures/format';
  import { asMatrix, entriesOf, sizeText, typedNumber } from '../../src-core/figures/matrix-view';
  import type { ResultEntry } from '../../src-main/store/records';
  import type { Values } from '../forms/form-state.svelte';
  import { session } from '../state/session.svelte';
  import { formatTime } from '../widgets/time';

  const MOST_LISTED = 8;
  const { entry, options }: { entry: ResultEntry; options: Values } = $props();
  const fields = $derived(session.analysis(entry.analysis)?.options ?? []);

  function brief(value: unknown): string {
    if (typeof value !== 'object' || value === null) return String(value);
    if ('projectModel' in value) return session.model(Number(value.projectModel))?.name ?? 'a deleted model';
    if ('kind' in value) return `a ${value.kind} model`;
    const A = asMatrix(value);
    if (A && (A.rows * A.cols > MOST_LISTED || Math.min(A.rows, A.cols) > 1)) return `${sizeText(A)} numbers`;
    if (A)
      return entriesOf(A)
        .map((number) => typedNumber(number, 5))
        .join(', ');
    if (Array.isArray(value))
      return value.length > MOST_LISTED ? `${value.length} entries` : value.map(brief).join('; ');
    return Object.entries(value)
      .map(([name, member]) => `${name} = ${brief(member)}`)
      .join(', ');
  }
</script>

<section class="card stack small" aria-label="Where it came from">
  <h3>Where it came from</h3>
  <dl class="facts">
    {#each [entry, ...entry.inputs] as { model, revision }, index (index)}
      <dt>{index === 0 ? 'Model' : 'Also uses'}</dt>
      <dd>{session.model(model)?.name ?? 'A deleted model'}, revision {revision}</dd>
    {/each}
    <dt>Analysis</dt>
    <dd>{entry.analysis}{entry.method ? `, by the method ${entry.method}` : ''}</dd>
    {#each Object.entries(options) as [name, value] (name)}
      {@const field = fields.find((other) => other.name === name)}
      <dt>{field?.label ?? name}</dt>
      <dd>{brief(value)} {field?.unit}</dd>
    {:else}
      <dt>Options</dt>
      <dd>The defaults</dd>
    {/each}
    <dt>Computed</dt>
    <dd>{formatTime(entry.finished)}, in {formatNumber(entry.seconds, 2)} s, with the seed {entry.seed}</dd>
    <dt>By</dt>
    <dd>Polewright {entry.version}; LAPACK: {entry.backend}</dd>
  </dl>
</section>

<style>
  section {
    gap: 6px;
  }
  h3 {
    font-size: 13px;
  }
</style>
