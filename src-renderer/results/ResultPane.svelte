<!-- Beside a result: the options that it ran with. -->
<script lang="ts">
  import type { ResultEntry } from '../../src-main/store/records';
  import { formOfResult } from '../forms/study-form.svelte';
  import StudyPane from '../forms/StudyPane.svelte';

  const { entry }: { entry: ResultEntry } = $props();
</script>

<StudyPane form={formOfResult(entry)} />
