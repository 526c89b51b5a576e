/** What the user can do to the project and its items, wherever the button for it stands. */
import type { Entry } from '../../src-main/store/records';
import { call } from '../client';
import { composer } from '../report/composer.svelte';
import { attempt, notices } from './notices.svelte';
import { refresh } from './refresh';
import { session } from './session.svelte';
import { showLater } from './showing';
import { upload } from './transfer';
import { workspace } from './workspace.svelte';

export interface Action {
  label: string;
  /** Such as `Mod+K`, where Mod is Ctrl, or ⌘ on a Mac. */
  shortcut?: string;
  run(): unknown;
}

/** An entry of a list to pick from. */
export interface Choice extends Action {
  detail?: string;
  /** Further words that find it. They are not shown. */
  keywords?: readonly string[];
}

/** Runs a call that gives an item's id, and shows that item unless the user has chosen something else meanwhile. */
export async function openCreated(request: Promise<number>): Promise<void> {
  const show = showLater();
  const id = await attempt(() => request);
  if (id !== undefined) show(id);
}

export const undoDeletion = (): Promise<void> => openCreated(call('undoDeletion', {}));

function deleteEntry({ id, name, type }: Entry): Promise<void> {
  return attempt(async () => {
    const withResults = type === 'model' && session.results.some(({ model }) => model === id);
    await call('deleteItem', { id });
    // Undo takes back the latest deletion, so only the latest notice may offer it.
    for (const notice of notices.list) if (notice.action?.run === undoDeletion) notices.dismiss(notice);
    const text = `Deleted ${name}${withResults ? ' and its results' : ''}.`;
    notices.show({ text, action: { label: 'Undo', run: undoDeletion } });
  });
}

export function actionsFor(entry: Entry): Action[] {
  const { id } = entry;
  return [
    { label: 'Rename…', shortcut: 'F2', run: () => (workspace.dialog = { type: 'rename', id }) },
    { label: 'Duplicate', run: () => openCreated(call('duplicateItem', { id })) },
    ...(entry.type === 'model' ? [] : [{ label: 'Add to the report', run: () => composer.add(id) }]),
    ...(entry.type === 'result' && entry.stale ? [{ label: 'Run again', run: () => refresh([id]) }] : []),
    { label: 'Delete', shortcut: 'Delete', run: () => deleteEntry(entry) },
  ];
}

/** Asks before edits to a model are lost. */
export function mayLeaveProject(): boolean {
  const edited = session.models.find(({ id }) => workspace.isEdited(id));
  return !edited || confirm(`The edits to ${edited.name} are not saved. Leave the project without them?`);
}

/** A project opens; anything else goes to the import dialog. */
export async function takeFiles(files: File[]): Promise<void> {
  const project = files.find(({ name }) => name.endsWith('.polewright'));
  if (!project) return void (workspace.dialog = { type: 'import', files });
  if (!mayLeaveProject()) return;
  const { dialog } = workspace;
  await attempt(async () => {
    await call('uploadProject', await upload(project));
    if (workspace.dialog === dialog) workspace.dialog = undefined;
    notices.show({ text: `Opened a copy: ${session.project?.path}` });
  });
}
