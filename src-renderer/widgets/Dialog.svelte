<!-- A modal form. The browser's own dialog element holds the focus and closes on Escape. -->
<script lang="ts">
  import { X } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import IconButton from './IconButton.svelte';

  interface Props {
    title: string;
    width?: number;
    /** A fixed height, for content that changes. */
    height?: number;
    onclose: () => void;
    onsubmit?: () => unknown;
    children: Snippet;
    footer?: Snippet;
  }
  const { title, width = 440, height, onclose, onsubmit, children, footer }: Props = $props();

  function present(dialog: HTMLDialogElement): () => void {
    const before = document.activeElement as HTMLElement | null;
    dialog.showModal();
    const first = dialog.querySelector<HTMLInputElement>('[data-first]');
    first?.focus();
    first?.select?.();
    return () => before?.focus();
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    onsubmit?.();
  }
</script>

<dialog aria-label={title} style:width="{width}px" style:height={height && `${height}px`} {onclose} {@attach present}>
  <form onsubmit={submit}>
    <div class="row head">
      <h2 class="grow clip">{title}</h2>
      <IconButton icon={X} label="Close" onclick={onclose} />
    </div>
    <div class="stack body">{@render children()}</div>
    {#if footer}<div class="row foot">{@render footer()}</div>{/if}
  </form>
</dialog>

<style>
  dialog {
    display: flex;
    max-width: calc(100vw - 40px);
    max-height: calc(100vh - 40px);
    padding: 0;
    border: 0;
    border-radius: 10px;
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
  }
  dialog::backdrop {
    background: rgb(10 14 22 / 45%);
  }
  form {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }
  .head {
    padding: 12px 12px 8px 18px;
    font-size: 15px;
  }
  .body {
    flex: 1;
    min-height: 0;
    padding: 4px 18px 16px;
    overflow: auto;
  }
  .foot {
    justify-content: flex-end;
    padding: 10px 18px;
    border-top: 1px solid var(--line);
  }
</style>
