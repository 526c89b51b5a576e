<!-- A formula, typeset under its text; where the field allows it, a list of numbers instead. -->
<script lang="ts">
  import { call } from '../../client';
  import { load } from '../../state/load.svelte';
  import Tex from '../../widgets/Tex.svelte';
  import type { ControlProps } from '../form-state.svelte';
  import { listText, readMatrix, requireList } from '../typed-values';
  import TypedField from '../TypedField.svelte';

  const { field, path, value, onchange }: ControlProps = $props();
  const takesList = $derived(field.control === 'vector-or-formula');

  function textOf(given: unknown): string {
    if (typeof given !== 'object' || given === null) return String(given ?? '');
    return 'text' in given ? String(given.text) : `[${listText(given)}]`;
  }

  async function read(text: string): Promise<unknown> {
    if (!takesList) return text.trim();
    const isBracketed = text.trim().startsWith('[');
    const list = await readMatrix(text).then(requireList, (error) => (isBracketed ? Promise.reject(error) : []));
    if (list.length <= 1 && !isBracketed) return text.trim();
    return list.every(({ im }) => im === 0) ? list.map(({ re }) => re) : list;
  }

  const text = $derived(textOf(value));
  const tex = load(
    () => text,
    async () => (/^\[|^[-+.\de\s]*$|^\w+$/.test(text) ? undefined : call('typesetFormula', { text })),
  );
</script>

<div class="stack tight">
  <TypedField
    {path}
    label={field.label}
    {text}
    placeholder={textOf(field.default) || (takesList ? 'A list such as [1, 2, 3], or a formula' : 'A formula')}
    {read}
    {onchange}
  />
  {#if tex.value}<div class="typeset"><Tex tex={tex.value} /></div>{:else if tex.failure}<p class="error">
      {tex.failure.message}
    </p>{/if}
</div>

<style>
  .typeset {
    padding: 0 8px;
    overflow-x: clip;
  }
</style>
