<!-- One polynomial's coefficients, or a polynomial for each output and input. -->
<script lang="ts">
  import { listOf, typedNumber } from '../../../src-core/figures/matrix-view';
  import SizeFields from '../../widgets/SizeFields.svelte';
  import Tex from '../../widgets/Tex.svelte';
  import { currentForm, type ControlProps } from '../form-state.svelte';
  import { listText, readMatrix, requireReals } from '../typed-values';
  import TypedField from '../TypedField.svelte';

  const MAX_SIGNALS = 20;
  const { field, path, value, onchange }: ControlProps = $props();
  const form = currentForm();
  const isTable = $derived(Array.isArray(value) && Array.isArray(value[0]) && typeof value[0][0] === 'object');
  const table = $derived(isTable ? (value as unknown[][]) : [[value]]);

  function rebuild(rows: number, cols: number, entry: (i: number, j: number) => unknown): void {
    if (rows === 1 && cols === 1) return onchange(entry(0, 0));
    onchange(Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j) ?? [0])));
  }

  function texOf(polynomial: unknown): string {
    const coefficients = listOf(polynomial);
    const variable = form.sampleTime ? 'z' : 's';
    const terms = coefficients.map(({ re }, k) => {
      const power = coefficients.length - 1 - k;
      const size = typedNumber({ re: Math.abs(re), im: 0 }, 5).replace(/e(.*)/, '\\cdot10^{$1}');
      const raised = power === 1 ? variable : `${variable}^{${power}}`;
      const factor = power === 0 ? '' : raised;
      return re === 0 ? '' : `${re < 0 ? '-' : '+'}${size === '1' && factor ? '' : size}${factor}`;
    });
    return terms.join('').replace(/^\+/, '');
  }
</script>

<div class="table" style:grid-template-columns="repeat({table[0].length}, minmax(110px, 1fr))">
  {#each table as row, i (i)}
    {#each row as polynomial, j (j)}
      <div class="stack tight">
        <TypedField
          path={isTable ? `${path}.${i}.${j}` : path}
          label={isTable ? `${field.label}, output ${i + 1}, input ${j + 1}` : field.label}
          text={listText(polynomial)}
          placeholder="Such as 1, 0.4, 4"
          read={async (text) => requireReals(await readMatrix(text))}
          onchange={(next) => rebuild(table.length, row.length, (k, l) => (k === i && l === j ? next : table[k][l]))}
        />
        <Tex tex={texOf(polynomial)} />
      </div>
    {/each}
  {/each}
</div>
<SizeFields
  name={field.label}
  words={['Outputs', 'Inputs']}
  size={{ rows: table.length, cols: table[0].length }}
  most={MAX_SIGNALS}
  onresize={({ rows, cols }) => rebuild(rows, cols, (i, j) => table[i]?.[j] ?? [1])}
/>

<style>
  .table {
    display: grid;
    gap: 6px;
    overflow: auto hidden;
  }
</style>
