<!-- One file of an import: its variables, what the reader remarked, and the questions that it leaves open. -->
<script lang="ts">
  import { X } from '@lucide/svelte';
  import { formatNumber } from '../../src-core/base/format';
  import { sizeText } from '../../src-core/figures/matrix-view';
  import type { ReadOptions } from '../../src-core/formats/contents';
  import Banner from '../widgets/Banner.svelte';
  import IconButton from '../widgets/IconButton.svelte';
  import type { ImportJob, SourceFile } from './import-job.svelte';

  const MAX_LISTED = 200;
  const SETTINGS: Record<keyof ReadOptions, [label: string, ...values: string[]]> = {
    separator: ['Separator', 'comma', 'semicolon', 'tab', 'space', 'bar'],
    decimal: ['Decimal mark', 'point', 'comma'],
    heading: ['Heading row', 'yes', 'no'],
    encoding: [
      'Encoding',
      'utf-8',
      'utf-16le',
      'windows-1252',
      'windows-1250',
      'windows-1251',
      'shift_jis',
      'gbk',
      'euc-kr',
    ],
  };
  const { job, source }: { job: ImportJob; source: SourceFile } = $props();
  const { contents, file } = $derived(source);
  const mayBeTable = $derived(source.isTable || (source.error !== '' && /\.(csv|tsv|txt|dat)$/i.test(file.name)));

  function rolesOf(name: string): string[] {
    const place = job.files.indexOf(contents!);
    const roles = Object.entries(job.plan?.roles ?? {});
    return roles.filter(([, { file, variable }]) => file === place && variable === name).map(([role]) => role);
  }
</script>

<div class="card stack">
  <div class="row">
    <b class="clip">{file.name}</b>
    <span class="muted small grow clip">{contents?.format}</span>
    {#if source.reading}<progress aria-label="Reading {file.name}"></progress>{/if}
    <IconButton icon={X} label="Remove {file.name}" onclick={() => job.remove(source)} />
  </div>
  {#if source.error}<Banner tone="failure" text={source.error} />{/if}
  {#each contents?.ambiguities ?? [] as { option, question, choices } (option)}
    <Banner tone="warning" text={question} />
    <div class="row wrap">
      {#each choices as { value, label } (value)}
        <button type="button" class="button" onclick={() => job.reread(source, { [option]: value })}>{label}</button>
      {/each}
    </div>
  {/each}
  {#if contents?.variables.length}
    <table class="data">
      <thead>
        <tr>
          <th>Variable</th><th class="number">Size</th><th class="number">Nonzero</th><th>Storage</th><th>Role</th>
        </tr>
      </thead>
      <tbody>
        {#each contents.variables.slice(0, MAX_LISTED) as variable (variable.name)}
          <tr>
            <th scope="row">{variable.name}</th>
            <td class="number">{sizeText(variable)}</td>
            <td class="number" title="{variable.nonzeros} entries">
              {formatNumber((100 * variable.nonzeros) / (variable.rows * variable.cols), 2)} %
            </td>
            <td class="muted">
              {variable.sparse ? 'sparse' : 'dense'}{variable.complex ? ', complex' : ''}{variable.labelled
                ? ', labelled'
                : ''}
            </td>
            <td>
              {#each rolesOf(variable.name) as role (role)}<span class="badge good">{role}</span>{/each}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
    {#if contents.variables.length > MAX_LISTED}
      <p class="muted small">And {contents.variables.length - MAX_LISTED} more.</p>
    {/if}
  {/if}
  {#each contents?.warnings ?? [] as warning (warning)}<p class="warn small">{warning}</p>{/each}
  {#if mayBeTable}
    <details>
      <summary>How to read the table</summary>
      <div class="settings small">
        {#each Object.entries(SETTINGS) as [option, [label, ...values]] (option)}
          <label class="stack tight">
            {label}
            <select
              value={source.options[option as keyof ReadOptions] ?? ''}
              onchange={({ currentTarget }) => job.reread(source, { [option]: currentTarget.value || undefined })}
            >
              <option value="">automatic</option>
              {#each values as value (value)}<option>{value}</option>{/each}
            </select>
          </label>
        {/each}
      </div>
    </details>
  {/if}
</div>

<style>
  .card {
    gap: 6px;
    padding: 6px 6px 8px 12px;
  }
  b {
    font-weight: 600;
  }
  table.data :is(th, td) {
    padding: 3px 10px 3px 0;
  }
  tbody th {
    overflow-wrap: anywhere;
  }
  .settings {
    display: grid;
    grid-template-columns: repeat(4, 1fr);
    gap: 6px;
    margin: 6px 6px 0 0;
  }
</style>
