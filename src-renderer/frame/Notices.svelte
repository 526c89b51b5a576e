<script lang="ts">
  import { CircleAlert, Info, X } from '@lucide/svelte';
  import { notices } from '../state/notices.svelte';
  import IconButton from '../widgets/IconButton.svelte';
</script>

<div class="stack notices" role="status">
  {#each notices.list as notice (notice)}
    <div class="row notice" role={notice.isError ? 'alert' : undefined}>
      {#if notice.isError}<CircleAlert color="var(--bad)" />{:else}<Info color="var(--accent)" />{/if}
      <p class="grow">{notice.text}</p>
      {#if notice.action}
        <button class="link" onclick={() => (notice.action!.run(), notices.dismiss(notice))}>
          {notice.action.label}
        </button>
      {/if}
      <IconButton icon={X} label="Dismiss" onclick={() => notices.dismiss(notice)} />
    </div>
  {/each}
</div>

<style>
  .notices {
    position: fixed;
    z-index: 40;
    bottom: 40px;
    left: 12px;
    gap: 8px;
    align-items: start;
  }
  .notice {
    max-width: 460px;
    padding: 6px 6px 6px 12px;
    border-radius: 8px;
    background: var(--surface);
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
  }
</style>
