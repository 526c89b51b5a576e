<script lang="ts">
  import { session } from '../state/session.svelte';
</script>

<span class="muted">Frequency, {session.frequencyUnit}</span><span class="muted">Damping, %</span>

<style>
  span {
    font-size: 11.5px;
    white-space: nowrap;
  }
</style>
