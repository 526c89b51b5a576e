<script lang="ts">
  import { valueInUnit } from '../../src-core/figures/units';
  import type { KeyValue } from '../../src-core/figures/view';
  import { session } from '../state/session.svelte';
  import CellText from './CellText.svelte';

  const { values }: { values: KeyValue[] } = $props();
</script>

{#if values.length > 0}
  <dl>
    {#each values.map((value) => valueInUnit(value, session.frequencyUnit)) as { label, value, unit }, index (index)}
      <div>
        <dt class="muted">{label}</dt>
        <dd>
          <CellText cell={value} />{#if unit && value !== null}<span class="muted small" class:spaced={unit !== '°'}>
              {unit}
            </span>{/if}
        </dd>
      </div>
    {/each}
  </dl>
{/if}

<style>
  dl {
    display: flex;
    flex-wrap: wrap;
    gap: 6px 26px;
  }
  div {
    max-width: 100%;
    overflow-wrap: anywhere;
  }
  dt {
    font-size: 11.5px;
  }
  dd {
    font-size: 15px;
    font-weight: 600;
    line-height: 1.3;
  }
  span {
    font-weight: 400;
  }
  .spaced {
    margin-left: 4px;
  }
</style>
