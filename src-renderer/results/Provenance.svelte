<!-- Where a result came from. -->
<script lang="ts">
  import { formatNumber } from '../../src-core/base/format';
  import { asMatrix, entriesOf, sizeText, typedNumber } from '../../src-core/figures/matrix-view';
  import type { ResultEntry } from '../../src-main/store/records';
  import type { Values } from '../forms/form-state.svelte';
  import { session } from '../state/session.svelte';
  import { formatTime } from '../widgets/time';

  const MAX_LISTED = 8;
  const { entry, options }: { entry: ResultEntry; options: Values } = $props();
  const fields = $derived(session.analysis(entry.analysis)?.options ?? []);

  function brief(value: unknown): string {
    if (typeof value === 'boolean') return value ? 'yes' : 'no';
    if (typeof value === 'number') return typedNumber({ re: value, im: 0 }, 10);
    if (typeof value !== 'object' || value === null) return String(value);
    if ('projectModel' in value) return session.model(Number(value.projectModel))?.name ?? 'a deleted model';
    if ('analysis' in value) {
      const { analysis, options: own = {} } = value as { analysis: string; options?: Values };
      return [session.analysis(analysis)?.title ?? analysis, brief(own)].filter(Boolean).join(', ');
    }
    if ('kind' in value) return `a ${value.kind} model`;
    const A = asMatrix(value);
    if (A && Math.min(A.rows, A.cols) > 1) return `${sizeText(A)} numbers`;
    if (A) {
      const texts = entriesOf(A).map((number) => typedNumber(number, 5));
      return (
        texts.length > MAX_LISTED ? [...texts.slice(0, 3), `… (${texts.length} in all) …`, texts.at(-1)] : texts
      ).join(', ');
    }
    if (Array.isArray(value))
      return value.length > MAX_LISTED ? `${value.length} entries` : value.map(brief).join('; ');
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
    <dt>Study</dt>
    <dd>
      {session.analysis(entry.analysis)?.title ?? entry.analysis}{entry.method ? `, by the method ${entry.method}` : ''}
    </dd>
    {#each Object.entries(options) as [name, value] (name)}
      {@const field = fields.find((other) => other.name === name)}
      <dt>{field?.label ?? name}</dt>
      <dd>{brief(value)} {field?.unit}</dd>
    {:else}
      <dt>Options</dt>
      <dd>The defaults</dd>
    {/each}
    <dt>Computed</dt>
    <dd>
      {formatTime(entry.finished)}, in {formatNumber(Math.max(entry.seconds, 0.001), 2)} s, with the seed {entry.seed}
    </dd>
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
