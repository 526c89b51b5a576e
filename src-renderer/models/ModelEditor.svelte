<!-- A model's editor, generated from its kind: its matrices in a grid, and its other fields as a form. -->
<script lang="ts">
  import { asMatrix, sizeText } from '../../src-core/figures/matrix-view';
  import type { KindDescription } from '../../src-core/models/model';
  import FieldSet from '../forms/FieldSet.svelte';
  import type { ModelDraft } from './draft.svelte';
  import { matrixLabels } from './matrix-labels';
  import MatrixEditor from './MatrixEditor.svelte';
  import ModelDrawing from './ModelDrawing.svelte';

  const { kind, draft }: { kind: KindDescription; draft: ModelDraft } = $props();
  const values = $derived(draft.values!);
  const matrices = $derived(kind.fields.filter(({ control }) => control === 'matrix'));
  const names = $derived(matrices.map(({ name }) => name));
  let chosen = $state(0);
  const field = $derived(matrices[chosen]);
  const error = $derived(field && draft.errorAt(`model.${field.name}`));
  $effect(() => {
    const faulty = names.findIndex((name) => draft.failure?.field === `model.${name}`);
    if (faulty >= 0) chosen = faulty;
  });
</script>

{#if kind.hasDrawing}<ModelDrawing {values} />{/if}
{#if field}
  <section class="card stack" aria-label="Matrices">
    <div class="row wrap">
      <div class="row wrap grow chips">
        {#each matrices as { name, label }, place (name)}
          {@const matrix = asMatrix(values[name])}
          <button class="chip" aria-pressed={place === chosen} onclick={() => (chosen = place)}>
            <b>{label}{draft.changed.includes(name) ? ' •' : ''}</b>
            <span class="muted small">{matrix ? sizeText(matrix) : 'none'}</span>
          </button>
        {/each}
      </div>
      <p class="muted small">{kind.description}</p>
    </div>
    {#key field.name}
      {@const { name } = field}
      <MatrixEditor
        {field}
        path="model.{name}"
        value={values[name]}
        labels={matrixLabels(values, name)}
        onchange={(value) => draft.change({ [name]: value })}
      />
    {/key}
    {#if error}<p class="error" role="alert">{error}</p>{/if}
  </section>
{/if}
{#if kind.fields.length > matrices.length}
  <section class="card stack" aria-label="Properties">
    {#if !field}<p class="muted">{kind.description}</p>{/if}
    <FieldSet fields={kind.fields} path="model" {values} omit={names} onchange={(change) => draft.change(change)} />
  </section>
{/if}

<style>
  .chips {
    flex-basis: auto;
    gap: 5px;
  }
  .chip {
    padding: 3px 9px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  .chip:hover {
    background: var(--hover);
  }
  .chip[aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--accent-soft);
  }
  b {
    margin-right: 2px;
    font-weight: 600;
  }
</style>
