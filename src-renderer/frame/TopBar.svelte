<script lang="ts">
  import { ChevronDown, CircleQuestionMark, FileText, Import, Moon, Plus, Search, Sun } from '@lucide/svelte';
  import logo from '../logo.svg';
  import { composer } from '../report/composer.svelte';
  import { COMMANDS } from '../state/commands';
  import { session } from '../state/session.svelte';
  import IconButton from '../widgets/IconButton.svelte';
  import Menu from '../widgets/Menu.svelte';
  import Shortcut from '../widgets/Shortcut.svelte';

  const projectActions = (['new-project', 'open-project', 'save-copy', 'close-project'] as const).map(
    (id) => COMMANDS[id],
  );
</script>

<header class="row">
  <img src={logo} alt="" width="22" height="22" />
  {#if session.project}
    <Menu actions={projectActions} look="quiet" label="Project {session.project.name}">
      <h1 class="clip">{session.project.name}</h1>
      <ChevronDown />
    </Menu>
    <span class="divider"></span>
    <button class="quiet" onclick={COMMANDS.import.run}><Import />Import</button>
    <button class="quiet" onclick={COMMANDS['new-model'].run}><Plus />New model</button>
    <button class="quiet" onclick={COMMANDS.report.run}>
      <FileText />Report{#if composer.itemCount}<span class="badge">{composer.itemCount}</span>{/if}
    </button>
  {:else}
    <b>Polewright</b>
  {/if}
  <span class="grow"></span>
  <button class="row search" onclick={COMMANDS.palette.run}>
    <Search /><span class="grow">Search or run a command</span><Shortcut keys={COMMANDS.palette.shortcut} />
  </button>
  <IconButton icon={session.theme === 'dark' ? Sun : Moon} label={COMMANDS.theme.label} onclick={COMMANDS.theme.run} />
  <IconButton icon={CircleQuestionMark} label="Help" onclick={COMMANDS.help.run} />
</header>

<style>
  header {
    flex: none;
    gap: 4px;
    height: 42px;
    padding: 0 8px 0 12px;
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
  h1 {
    max-width: 240px;
  }
  b {
    padding: 0 8px;
    font-weight: 600;
  }
  .divider {
    height: 18px;
    margin: 0 4px;
    border-left: 1px solid var(--line);
  }
  .search {
    width: 270px;
    height: 28px;
    margin-right: 4px;
    padding: 0 5px 0 9px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--pane);
    color: var(--muted);
  }
</style>
