<!-- Opening a project from a browser, which has no view of the disk. -->
<script lang="ts">
  import { call, failureOf } from '../client';
  import { session } from '../state/session.svelte';
  import { chooseFiles, upload } from '../state/transfer';
  import Banner from '../widgets/Banner.svelte';
  import Dialog from '../widgets/Dialog.svelte';
  import { whileMounted } from '../widgets/while-mounted';
  import ProjectList from './ProjectList.svelte';

  const { onclose }: { onclose: () => void } = $props();
  let error = $state('');
  const close = whileMounted(() => onclose());
  const settle = (request: Promise<void>): Promise<unknown> =>
    request.then(close, (cause) => (error = failureOf(cause).message));

  async function fromElsewhere(): Promise<void> {
    const [file] = await chooseFiles({ accept: '.polewright' });
    if (file) await settle(call('uploadProject', await upload(file)));
  }
</script>

<Dialog title="Open project" width={520} {onclose}>
  {#if error}<Banner tone="failure" text={error} />{/if}
  <ProjectList onchoose={(path) => settle(call('openProject', { path }))} />
  {#snippet footer()}
    <p class="grow muted small">A file from elsewhere is copied into {session.state.projectsFolder}.</p>
    <button type="button" class="button" onclick={fromElsewhere}>Choose a file…</button>
  {/snippet}
</Dialog>
