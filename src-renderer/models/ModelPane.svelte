<!-- Beside a model: the analyses that it takes, or the form of the one that was chosen. -->
<script lang="ts">
  import type { ModelEntry } from '../../src-main/store/records';
  import AnalysisList from '../forms/AnalysisList.svelte';
  import StudyPane from '../forms/StudyPane.svelte';
  import { workspace } from '../state/workspace.svelte';

  const { entry }: { entry: ModelEntry } = $props();
  const { newStudy } = $derived(workspace);
</script>

{#if newStudy?.model === entry.id}
  {#key newStudy}<StudyPane form={newStudy} />{/key}
{:else}
  <AnalysisList model={entry} />
{/if}
