<script lang="ts">
  import { call, listen } from './client';
  import Dialogs from './frame/Dialogs.svelte';
  import DropTarget from './frame/DropTarget.svelte';
  import Notices from './frame/Notices.svelte';
  import Panes from './frame/Panes.svelte';
  import StatusBar from './frame/StatusBar.svelte';
  import TopBar from './frame/TopBar.svelte';
  import { composer } from './report/composer.svelte';
  import StartPage from './start/StartPage.svelte';
  import { handleShortcut, runCommand } from './state/commands';
  import { attempt, notices } from './state/notices.svelte';
  import { session } from './state/session.svelte';
  import { workspace } from './state/workspace.svelte';
  import Banner from './widgets/Banner.svelte';

  function adopt(state: typeof session.state): void {
    const before = session.project?.key;
    session.state = state;
    if (state.project?.key === before) return;
    workspace.reset();
    // Their buttons would act on the wrong project.
    for (const notice of notices.list) if (notice.action) notices.dismiss(notice);
    void composer.reset();
  }

  listen((event) => {
    if ('state' in event) adopt(event.state);
    else if ('jobs' in event) session.jobs = event.jobs;
    else if ('command' in event) runCommand(event.command);
    else if ('failure' in event) notices.fail(event.failure);
    else session.connected = false;
  });
  void attempt(async () => {
    const { state, jobs } = await call('getState', {});
    adopt(state);
    session.jobs = jobs;
    session.catalogue = await call('getCatalogue', {});
  });

  $effect.pre(() => {
    document.documentElement.dataset.theme = session.theme;
    document.title = session.project ? `${session.project.name} – Polewright` : 'Polewright';
  });

  function onbeforeunload(event: BeforeUnloadEvent): void {
    if (session.models.some(({ id }) => workspace.isEdited(id))) event.preventDefault();
  }
</script>

<svelte:window onkeydown={handleShortcut} {onbeforeunload} />

<div class="app">
  {#if !session.connected}
    <Banner
      tone="failure"
      text="Polewright has stopped. Your project is saved. Start it again, and open its new address."
    />
  {/if}
  {#if session.state}
    <TopBar />
    {#if session.project}
      {#key session.project.key}<Panes />{/key}
    {:else}
      <StartPage />
    {/if}
    <StatusBar />
    <Dialogs />
    <DropTarget />
  {/if}
  <Notices />
</div>

<style>
  .app {
    display: flex;
    flex-direction: column;
    height: 100vh;
  }
</style>
