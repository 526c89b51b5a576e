<script lang="ts">
  import type { Entry } from '../../src-main/store/records';
  import { pageOf } from '../frame/pages';

  const { entry }: { entry: Entry } = $props();
  const { icon: Icon, iconColour } = $derived(pageOf(entry));
</script>

<Icon color={iconColour} />
