<script lang="ts">
  const { keys }: { keys?: string } = $props();
  const modifier = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';
</script>

{#if keys}<kbd>{keys.replace('Mod', modifier).replaceAll('+', ' ')}</kbd>{/if}
