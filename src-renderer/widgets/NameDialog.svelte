<script lang="ts">
  import { failureOf } from '../client';
  import Dialog from './Dialog.svelte';
  import { whileMounted } from './while-mounted';

  interface Props {
    title: string;
    name: string;
    action: string;
    hint?: string;
    onname: (name: string) => Promise<unknown>;
    onclose: () => void;
  }
  let { title, name, action, hint, onname, onclose }: Props = $props();
  let error = $state('');
  const close = whileMounted(() => onclose());

  const submit = (): Promise<unknown> => onname(name).then(close, (cause) => (error = failureOf(cause).message));
</script>

<Dialog {title} {onclose} onsubmit={submit}>
  <label class="stack tight">Name <input data-first required maxlength="200" bind:value={name} /></label>
  {#if error}<p class="error" role="alert">{error}</p>{:else if hint}<p class="muted small">{hint}</p>{/if}
  {#snippet footer()}
    <button type="button" class="button" onclick={onclose}>Cancel</button>
    <button class="button primary" disabled={!name.trim()}>{action}</button>
  {/snippet}
</Dialog>

<style>
  p {
    overflow-wrap: anywhere;
  }
</style>
