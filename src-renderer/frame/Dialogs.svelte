<script lang="ts">
  import { call } from '../client';
  import CompareDialog from '../compare/CompareDialog.svelte';
  import ImportDialog from '../import/ImportDialog.svelte';
  import NewModelDialog from '../models/NewModelDialog.svelte';
  import OpenDialog from '../start/OpenDialog.svelte';
  import { session } from '../state/session.svelte';
  import { workspace } from '../state/workspace.svelte';
  import NameDialog from '../widgets/NameDialog.svelte';
  import Picker from '../widgets/Picker.svelte';
  import Palette from './Palette.svelte';

  const { dialog } = $derived(workspace);
  const subject = $derived(dialog && 'id' in dialog ? session.entry(dialog.id) : undefined);
  const onclose = (): void => void (workspace.dialog = undefined);
</script>

{#if dialog?.type === 'new-project'}
  <NameDialog
    title="New project"
    name="Untitled"
    action="Create"
    hint="It goes into {session.state.projectsFolder}, and every change is saved at once."
    onname={(name) => call('newProject', { name })}
    {onclose}
  />
{:else if dialog?.type === 'rename' && subject}
  <NameDialog
    title="Rename"
    name={subject.name}
    action="Rename"
    onname={(name) => call('labelItem', { id: subject.id, name })}
    {onclose}
  />
{:else if dialog?.type === 'compare' && subject?.type === 'result'}
  <CompareDialog result={subject} {onclose} />
{:else if dialog?.type === 'open-project'}
  <OpenDialog {onclose} />
{:else if dialog?.type === 'new-model'}
  <NewModelDialog {onclose} />
{:else if dialog?.type === 'import'}
  <ImportDialog files={dialog.files} {onclose} />
{:else if dialog?.type === 'palette'}
  <Palette {onclose} />
{:else if dialog?.type === 'pick'}
  <Picker title={dialog.title} placeholder="Search" choices={dialog.choices} {onclose} />
{:else if dialog?.type === 'help'}
  {@const { topic } = dialog}
  {#await import('../help/HelpDialog.svelte') then { default: HelpDialog }}<HelpDialog {topic} {onclose} />{/await}
{/if}
