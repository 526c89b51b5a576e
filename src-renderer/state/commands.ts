/** The commands of the palette, the menus and the keyboard. */
import { call } from '../client';
import { mayLeaveProject, undoDeletion, type Action } from './actions';
import { attempt } from './notices.svelte';
import { refresh } from './refresh';
import { session } from './session.svelte';
import { receive } from './transfer';
import { workspace, type Dialog } from './workspace.svelte';

export interface Command extends Action {
  available?(): boolean;
}

const show = (dialog: Dialog) => (): void => void (workspace.dialog = dialog);
const inProject = (): boolean => Boolean(session.project);

/** The desktop has its own dialog for this. */
const chooseProject = (method: 'newProject' | 'openProject', type: 'new-project' | 'open-project') => (): void => {
  if (!mayLeaveProject()) return;
  if (session.state.hasDialogs) void attempt(() => call(method, {}));
  else workspace.dialog = { type };
};

export const COMMANDS = {
  'new-project': { label: 'New project…', shortcut: 'Mod+N', run: chooseProject('newProject', 'new-project') },
  'open-project': { label: 'Open project…', shortcut: 'Mod+O', run: chooseProject('openProject', 'open-project') },
  'save-copy': {
    label: 'Save a copy…',
    shortcut: 'Mod+Shift+S',
    available: inProject,
    run: () => receive(call('saveProjectCopy', {})),
  },
  'close-project': {
    label: 'Close project',
    available: inProject,
    run: () => mayLeaveProject() && attempt(() => call('closeProject', {})),
  },
  import: { label: 'Import files…', shortcut: 'Mod+I', run: show({ type: 'import', files: [] }) },
  'new-model': { label: 'New model…', run: show({ type: 'new-model' }) },
  report: { label: 'Open the report', available: inProject, run: () => workspace.open('report') },
  run: {
    label: 'Run the analysis in view',
    shortcut: 'Mod+Enter',
    available: inProject,
    run: () => document.querySelector<HTMLFormElement>('#study-form')?.requestSubmit(),
  },
  'save-model': {
    label: 'Save the edits to this model',
    shortcut: 'Mod+S',
    available: inProject,
    run: () => workspace.entry && workspace.drafts[workspace.entry.id]?.save(),
  },
  refresh: {
    label: 'Run all stale results again',
    available: () => session.results.some(({ stale }) => stale),
    run: () => refresh(),
  },
  undo: { label: 'Undo the last deletion', shortcut: 'Mod+Z', available: inProject, run: undoDeletion },
  search: {
    label: 'Search the project',
    shortcut: 'Mod+F',
    available: inProject,
    run: () => document.getElementById('project-search')?.focus(),
  },
  'next-tab': { label: 'Next tab', shortcut: 'Alt+PageDown', available: inProject, run: () => workspace.cycle(1) },
  'previous-tab': {
    label: 'Previous tab',
    shortcut: 'Alt+PageUp',
    available: inProject,
    run: () => workspace.cycle(-1),
  },
  'close-tab': {
    label: 'Close the tab',
    shortcut: 'Alt+W',
    available: () => workspace.active !== undefined,
    run: () => workspace.close(workspace.active!),
  },
  'close-others': {
    label: 'Close the other tabs',
    available: () => workspace.tabs.length > 1,
    run: () => workspace.closeOthers(),
  },
  theme: {
    label: 'Switch between light and dark',
    run: () => session.prefer({ theme: session.theme === 'dark' ? 'light' : 'dark' }),
  },
  'system-theme': { label: "Follow the system's theme", run: () => session.prefer({ theme: 'system' }) },
  'frequency-unit': {
    label: 'Switch between Hz and rad/s',
    run: () => session.prefer({ frequencyUnit: session.frequencyUnit === 'Hz' ? 'rad/s' : 'Hz' }),
  },
  palette: { label: 'Command palette', shortcut: 'Mod+K', run: show({ type: 'palette' }) },
  help: { label: 'Help', shortcut: 'F1', run: show({ type: 'help' }) },
} satisfies Record<string, Command>;

const ALL: Record<string, Command> = COMMANDS;

export const availableCommands = (): Command[] => Object.values(ALL).filter(({ available }) => available?.() ?? true);

export function runCommand(id: string): void {
  if (availableCommands().includes(ALL[id])) ALL[id].run();
}

export function handleShortcut(event: KeyboardEvent): void {
  if (workspace.dialog || event.defaultPrevented) return;
  // With Alt, or on a layout that is not Latin, `key` is some other letter than the one that the shortcut names.
  const key = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.replace(/^Key|^Numpad(?=Enter)/, '');
  const held = [(event.ctrlKey || event.metaKey) && 'Mod', event.altKey && 'Alt', event.shiftKey && 'Shift'];
  const pressed = [...held, key].filter(Boolean).join('+');
  const command = availableCommands().find(({ shortcut }) => shortcut === pressed);
  const typing = event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
  if (!command || (typing && command === COMMANDS.undo)) return;
  event.preventDefault();
  command.run();
}
