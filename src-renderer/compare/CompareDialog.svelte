<script lang="ts">
  import type { ModelEntry, ResultEntry } from '../../src-main/store/records';
  import { call, failureOf } from '../client';
  import { beforeRun } from '../forms/before-run';
  import { describeFailure } from '../state/notices.svelte';
  import { session } from '../state/session.svelte';
  import { showLater } from '../state/showing';
  import Banner from '../widgets/Banner.svelte';
  import Dialog from '../widgets/Dialog.svelte';
  import { whileMounted } from '../widgets/while-mounted';
  import { comparableWith } from './comparable';
  import ResultChoices from './ResultChoices.svelte';

  const MAX_MODELS = 30;
  const { result, onclose }: { result: ResultEntry; onclose: () => void } = $props();
  // svelte-ignore state_referenced_locally
  let chosen = $state.raw([result.id]);
  let toRun = $state<number[]>([]);
  let busy = $state(false);
  let error = $state('');
  const close = whileMounted(() => onclose());
  const analysis = $derived(session.analysis(result.analysis));
  const isRelated = ({ parent, id }: ModelEntry): boolean =>
    session.result(parent ?? 0)?.model === result.model ||
    session.result(session.model(result.model)?.parent ?? 0)?.model === id;
  /** Models that lack such a result, the parent and the children of this one first. */
  const others = $derived.by(() => {
    const done = session.results.filter((other) => other.analysis === result.analysis).map(({ model }) => model);
    return session.models
      .filter(({ id, kind }) => analysis?.kinds.includes(kind) && !done.includes(id))
      .sort((a, b) => Number(isRelated(b)) - Number(isRelated(a)))
      .slice(0, MAX_MODELS);
  });

  async function compare(): Promise<void> {
    const { id, name, analysis } = result;
    const show = showLater();
    busy = true;
    try {
      const { options } = await call('getResult', { id });
      for (const model of [...toRun]) {
        await beforeRun({ model, analysis, options });
        chosen = [...chosen, await call('runStudy', { model, analysis, options })];
        toRun = toRun.filter((other) => other !== model);
      }
      show(await call('addComparison', { name: `${name.slice(0, 150)} compared`, results: chosen }));
      close();
    } catch (cause) {
      error = describeFailure(failureOf(cause));
    }
    busy = false;
  }
</script>

<Dialog title="Compare {result.name}" width={500} {onclose} onsubmit={compare}>
  <h3 class="eyebrow">Results that share a figure with it</h3>
  <ResultChoices offered={comparableWith([result])} {chosen} onchange={(ids) => (chosen = ids)} />
  {#if others.length > 0}
    <h3 class="eyebrow">Or run it, with the same options, on</h3>
    {#each others as { id, name, summary } (id)}
      <label class="check">
        <input type="checkbox" value={id} bind:group={toRun} />
        <span class="clip">{name} <span class="muted small">· {summary}</span></span>
      </label>
    {/each}
  {:else if comparableWith([result]).length === 1}
    <p class="muted">
      There is nothing to compare it with yet. Add another model, or use “Run as new” with other options.
    </p>
  {/if}
  {#if error}<Banner tone="failure" text={error} />{/if}
  {#snippet footer()}
    <button type="button" class="button" onclick={onclose}>Cancel</button>
    <button class="button primary" disabled={busy || chosen.length + toRun.length < 2}>
      {busy ? 'Running…' : 'Overlay'}
    </button>
  {/snippet}
</Dialog>

<style>
  label {
    gap: 10px;
    padding: 0 6px;
  }
</style>
