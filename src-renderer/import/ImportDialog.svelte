<script lang="ts">
  import { ClipboardPaste, FilePlus, Import } from '@lucide/svelte';
  import { onDestroy, untrack } from 'svelte';
  import { call, failureOf } from '../client';
  import { describeFailure } from '../state/notices.svelte';
  import { session } from '../state/session.svelte';
  import { showLater } from '../state/showing';
  import { chooseFiles } from '../state/transfer';
  import Banner from '../widgets/Banner.svelte';
  import Dialog from '../widgets/Dialog.svelte';
  import Empty from '../widgets/Empty.svelte';
  import { whileMounted } from '../widgets/while-mounted';
  import FileCard from './FileCard.svelte';
  import { ImportJob } from './import-job.svelte';
  import PlanEditor from './PlanEditor.svelte';

  const { files, onclose }: { files: File[]; onclose: () => void } = $props();
  const close = whileMounted(() => onclose());
  const job = new ImportJob();
  let name = $derived(job.plan?.name ?? '');
  let paste = $state<{ name: string; text: string }>();
  let error = $state('');
  let importing = $state(false);
  const found = $derived(
    job.files.flatMap(({ handle, models }) => models.map((model, index) => ({ ...model, handle, index }))),
  );
  const hasOnlyFound = $derived(!job.plan && found.length > 0 && !job.isAmbiguous);
  const isReady = $derived(Boolean(job.plan && job.isChecked && job.check?.summary && !job.isAmbiguous && name.trim()));

  // More files may be dropped while the dialog is open.
  $effect(() => {
    const dropped = files;
    void untrack(() => job.add(dropped));
  });
  onDestroy(() => job.sources.forEach((source) => source.release()));

  const browse = async (): Promise<void> => job.add(await chooseFiles({ multiple: true }));

  function addPaste(): void {
    // Brackets make it a script, and anything else is a table. A semicolon after it would rule out Python's rows.
    const { name, text } = paste!;
    const isScript = /^\s*\[/.test(text);
    void job.add([new File([isScript ? `${name} = ${text}\n` : text], `${name}.${isScript ? 'm' : 'txt'}`)]);
    paste = undefined;
  }

  async function finish(request: () => Promise<number>, isLast: boolean): Promise<void> {
    const show = showLater();
    importing = true;
    try {
      show(await request());
      if (isLast) close();
    } catch (cause) {
      error = describeFailure(failureOf(cause));
    }
    importing = false;
  }

  const imported = $state<Record<string, boolean>>({});
  function importFound({ handle, index, name }: (typeof found)[number]): Promise<void> {
    return finish(
      async () => {
        const id = await call('importFoundModel', { handle, index, name });
        imported[handle + index] = true;
        return id;
      },
      found.filter((other) => !imported[other.handle + other.index]).length === 1,
    );
  }

  async function importAllFound(): Promise<void> {
    for (const model of found) if (!imported[model.handle + model.index]) await importFound(model);
  }

  function onsubmit(): unknown {
    if (paste) return addPaste();
    if (hasOnlyFound) return importAllFound();
    return isReady && finish(() => call('importModel', { handles: job.handles, plan: { ...job.plan!, name } }), true);
  }
</script>

{#snippet sourceButtons(look: string)}
  <button type="button" class={look} onclick={browse}>
    <FilePlus />{job.sources.length ? 'Add files…' : 'Choose files…'}
  </button>
  <button type="button" class="button" onclick={() => (paste = { name: 'A', text: '' })}>
    <ClipboardPaste />Paste…
  </button>
{/snippet}

<Dialog title="Import" width={980} height={620} {onclose} {onsubmit}>
  {#if paste}
    <label class="stack tight">
      Name of the matrix, such as A, M or K
      <input required pattern="[A-Za-z]\w*" bind:value={paste.name} />
    </label>
    <label class="stack tight grow">
      Cells from a spreadsheet, or a matrix in MATLAB's syntax
      <textarea class="mono grow" required bind:value={paste.text} {@attach (area) => area.focus()}></textarea>
    </label>
  {:else if job.sources.length === 0}
    <div class="drop">
      <Empty
        icon={Import}
        title="Drop files here"
        text="MAT, Matrix Market, Harwell-Boeing, NumPy, Nastran, Abaqus, Universal Files, CSV and Excel. One model may come from several files."
      >
        {@render sourceButtons('button primary')}
      </Empty>
    </div>
  {:else}
    <div class="columns">
      <section class="stack" aria-label="Files">
        <h3 class="eyebrow">What the files hold</h3>
        {#each job.sources as source (source)}<FileCard {job} {source} />{/each}
        <div class="row">{@render sourceButtons('button')}</div>
      </section>
      <section class="stack" aria-label="Model">
        {#if found.length > 0}<h3 class="eyebrow">Ready as they are</h3>{/if}
        {#each found as model (model.handle + model.index)}
          {@const done = imported[model.handle + model.index]}
          <div class="card row">
            <p class="grow">
              <b>{model.name}</b><br /><span class="muted small">
                {session.kind(model.kind)?.title} · {model.summary}
              </span>
            </p>
            <button
              type="button"
              class="button"
              class:primary={!job.plan}
              aria-label="Import {model.name}"
              disabled={importing || done || job.isAmbiguous}
              onclick={() => importFound(model)}
            >
              {done ? 'Imported' : 'Import'}
            </button>
          </div>
        {/each}
        {#if job.files.some(({ variables }) => variables.length > 0)}
          <h3 class="eyebrow">{found.length > 0 ? 'Or make a model of the variables' : 'The model'}</h3>
          <PlanEditor {job} bind:name />
        {/if}
      </section>
    </div>
  {/if}
  {#snippet footer()}
    {#if paste}
      <button type="button" class="button" onclick={() => (paste = undefined)}>Back</button>
      <button class="button primary">Add</button>
    {:else}
      <div class="grow" role="status">
        {#if importing || (job.plan && !job.isChecked)}
          <span class="row muted">
            <progress aria-hidden="true"></progress>{importing ? 'Importing…' : 'Checking the model…'}
          </span>
        {:else if error || (job.plan && job.check?.failure)}
          <Banner tone="failure" text={error || job.check!.failure!.message} />
        {:else if job.isAmbiguous}
          <span class="warn">Answer the question on the left first.</span>
        {:else if job.plan && job.check?.summary}
          <span class="good">✓ {job.check.summary}</span>
        {/if}
      </div>
      <button type="button" class="button" onclick={onclose}>Close</button>
      <button class="button primary" disabled={!(isReady || hasOnlyFound) || importing}>Import</button>
    {/if}
  {/snippet}
</Dialog>

<style>
  .drop {
    display: flex;
    flex: 1;
    border: 1.5px dashed var(--line-strong);
    border-radius: 10px;
  }
  .columns {
    display: grid;
    flex: 1;
    grid-template-columns: 1fr 1fr;
    gap: 20px;
    min-height: 0;
  }
  section {
    gap: 10px;
    padding: 2px;
    overflow: auto;
  }
  textarea {
    max-height: none;
    field-sizing: fixed;
    white-space: pre;
  }
  b {
    font-weight: 600;
  }
</style>
