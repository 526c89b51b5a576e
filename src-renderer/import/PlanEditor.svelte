<!-- The kind of model, the role of each variable, and where the inputs and outputs are. -->
<script lang="ts">
  import { sizeText } from '../../src-core/figures/matrix-view';
  import type { ImportPlan } from '../../src-core/formats/roles';
  import { session } from '../state/session.svelte';
  import Banner from '../widgets/Banner.svelte';
  import CoordinatePicker from './CoordinatePicker.svelte';
  import type { ImportJob } from './import-job.svelte';

  let { job, name = $bindable() }: { job: ImportJob; name: string } = $props();
  const { plan, check } = $derived(job);
  const allRoles = $derived(session.catalogue?.importRoles);
  const kind = $derived(plan && session.kind(plan.kind));
  const required = $derived(kind?.importRoles?.required ?? []);
  const optional = $derived(kind?.importRoles?.optional ?? []);
  const signals = $derived(kind?.importRoles?.signals);
  const variables = $derived(
    job.files.flatMap((contents, file) =>
      contents.variables.map((variable) => ({
        key: JSON.stringify({ file, variable: variable.name }),
        label: `${variable.name}  (${sizeText(variable)}${job.files.length > 1 ? `, ${contents.name}` : ''})`,
      })),
    ),
  );
  const change = (changed: Partial<ImportPlan>): Promise<void> => job.setPlan({ ...plan!, name, ...changed });

  function assign(role: string, key: string): void {
    const others = Object.entries(plan!.roles).filter(([other]) => other !== role);
    void change({ roles: Object.fromEntries(key ? [...others, [role, JSON.parse(key)]] : others) });
  }
</script>

<div class="fields">
  {#if job.guesses.length > 1}
    <span>Found</span>
    <div class="row wrap">
      {#each job.guesses.slice(0, 12) as guess, index (index)}
        <button type="button" class="link" onclick={() => job.setPlan(guess)}>{guess.name} ({guess.kind})</button>
      {/each}
    </div>
  {/if}
  <label for="import-kind">Kind</label>
  <select
    id="import-kind"
    value={plan?.kind ?? ''}
    onchange={({ currentTarget }) => job.chooseKind(currentTarget.value as ImportPlan['kind'])}
  >
    {#if !plan}<option value="" disabled>Choose…</option>{/if}
    {#each Object.keys(allRoles ?? {}) as option (option)}<option value={option}>
        {session.kind(option)?.title}
      </option>{/each}
  </select>
  {#if plan}
    <span></span>
    <p class="muted small">{kind?.description}</p>
    <label for="import-name">Name</label>
    <input id="import-name" maxlength="200" bind:value={name} />
    {#each [...required, ...optional] as role (role)}
      {@const field = kind?.fields.find((other) => other.name === role)}
      {@const chosen = plan.roles[role]}
      <label for="role-{role}" title={field?.help}>{field?.label ?? role}{field?.unit ? `, ${field.unit}` : ''}</label>
      <select
        id="role-{role}"
        class:muted={!chosen}
        title={field?.help}
        aria-invalid={check?.failure?.field === `model.${role}`}
        value={chosen ? JSON.stringify({ file: chosen.file, variable: chosen.variable }) : ''}
        onchange={({ currentTarget }) => assign(role, currentTarget.value)}
      >
        <option value="">{required.includes(role) ? 'Choose…' : 'none'}</option>
        {#each variables as { key, label } (key)}<option value={key}>{label}</option>{/each}
      </select>
    {/each}
    {#if signals && check?.coordinates.length}
      {@const { coordinates } = check}
      {#key plan.kind}
        <CoordinatePicker
          label="Inputs at"
          instead={signals.input}
          {coordinates}
          picks={plan.inputs}
          onchange={(inputs) => change({ inputs })}
        />
        <CoordinatePicker
          label="Outputs at"
          instead={signals.outputs[0].role}
          {coordinates}
          picks={plan.outputs}
          onchange={(outputs) => change({ outputs })}
        />
      {/key}
      {#if signals.outputs.length > 1 && plan.outputs?.length}
        <label for="import-quantity">Measuring</label>
        <select
          id="import-quantity"
          value={plan.outputQuantity ?? signals.outputs[0].quantity}
          onchange={({ currentTarget }) =>
            change({ outputQuantity: currentTarget.value as ImportPlan['outputQuantity'] })}
        >
          {#each signals.outputs as { quantity } (quantity)}<option>{quantity}</option>{/each}
        </select>
      {/if}
    {/if}
  {/if}
</div>
{#each (plan && check?.warnings) || [] as text (text)}<Banner tone="warning" {text} />{/each}

<style>
  .fields {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    gap: 6px 14px;
    align-items: baseline;
  }
</style>
