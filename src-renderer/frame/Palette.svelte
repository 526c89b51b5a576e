<script lang="ts">
  import { beginStudy } from '../forms/study-form.svelte';
  import { actionsFor, type Choice } from '../state/actions';
  import { availableCommands, COMMANDS } from '../state/commands';
  import { session } from '../state/session.svelte';
  import { workspace } from '../state/workspace.svelte';
  import Picker from '../widgets/Picker.svelte';
  import { SINGLE_PAGES, type SinglePageId } from './pages';

  const { onclose }: { onclose: () => void } = $props();
  const { model, entry } = workspace;
  const pages = (Object.keys(SINGLE_PAGES) as SinglePageId[]).map((id) => ({
    label: SINGLE_PAGES[id].command,
    run: () => workspace.open(id),
  }));
  const choices: Choice[] = [
    ...(model ? session.analysesFor(model) : []).map(({ id, title, keywords }) => ({
      label: title,
      keywords,
      detail: `Analyse ${model!.name}`,
      run: () => beginStudy(model!.id, id),
    })),
    ...availableCommands().filter((command) => command !== COMMANDS.palette && command !== COMMANDS.report),
    ...(session.project ? pages : []),
    ...(entry ? actionsFor(entry).map(({ label, run }) => ({ label, run, detail: entry.name })) : []),
    ...session.entries.map((item) => ({
      label: session.fullName(item),
      detail: `Open the ${item.type}`,
      run: () => workspace.open(item.id),
    })),
  ];
</script>

<Picker title="Commands" placeholder="Type a command, an analysis or a name" {choices} {onclose} />
