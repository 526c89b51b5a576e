/** The life of the desktop application: one instance, one window, files from the desktop, and quitting. */
import { basename, extname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, dialog } from 'electron';
import { toFailure } from '../../src-core/base/errors';
import { PROJECT_EXTENSION } from '../workbench/file-names';
import { Workbench, type Dialogs } from '../workbench/workbench';
import { installMenu } from './menu';
import { openWindow, registerScheme, type DesktopWindow } from './window';

/** A Linux desktop may name the file by a URL. */
function projectAmong(commandLine: string[], folder: string): string | undefined {
  const word = commandLine.slice(1).find((given) => given.toLowerCase().endsWith(PROJECT_EXTENSION));
  return word && (word.startsWith('file:///') ? fileURLToPath(word) : resolve(folder, word));
}

function nativeDialogs(owner: () => Electron.BrowserWindow): Dialogs {
  const filterFor = (extension: string): Electron.FileFilter[] => [
    {
      name: extension === PROJECT_EXTENSION ? 'Polewright project' : extension.slice(1).toUpperCase(),
      extensions: [extension.slice(1)],
    },
  ];
  return {
    async chooseProject() {
      const filters = filterFor(PROJECT_EXTENSION);
      const { canceled, filePaths } = await dialog.showOpenDialog(owner(), { filters, properties: ['openFile'] });
      return canceled ? undefined : filePaths[0];
    },
    async chooseTarget(title, defaultPath) {
      const { canceled, filePath } = await dialog.showSaveDialog(owner(), {
        title,
        defaultPath,
        filters: filterFor(extname(defaultPath)),
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      return canceled ? undefined : filePath;
    },
  };
}

/** @param built The folder that holds the build's `node`, `preload` and `renderer`. */
export async function startApplication(built: string): Promise<void> {
  if (!app.requestSingleInstanceLock()) return app.quit();
  registerScheme();
  let wanted = projectAmong(process.argv, process.cwd());
  let open = (path?: string): void => void (wanted = path ?? wanted);
  // macOS may send a file before the application is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  app.on('second-instance', (_, commandLine, folder) => open(projectAmong(commandLine, folder)));
  app.on('window-all-closed', () => app.quit());
  await app.whenReady();

  const workbench = new Workbench({
    workerFile: join(built, 'node', 'worker.js'),
    dialogs: nativeDialogs(() => desktop.window),
  });
  const desktop: DesktopWindow = openWindow(workbench, join(built, 'renderer'), join(built, 'preload', 'index.cjs'));
  const { window, send } = desktop;
  installMenu((command) => send({ command }));
  const confirm = (action: string, message: string, detail: string): boolean =>
    dialog.showMessageBoxSync(window, {
      type: 'question',
      message,
      detail: `${detail} Everything else is saved.`,
      buttons: [action, 'Keep working'],
      defaultId: 1,
      cancelId: 1,
    }) === 0;
  const mayCancelJobs = (action: string, detail: string): boolean =>
    workbench.jobs.jobs.length === 0 || confirm(action, 'A job is still running.', detail);
  window.on('close', (event) => {
    if (!mayCancelJobs('Quit', 'Quitting cancels it.')) event.preventDefault();
  });
  // Electron shows no dialog of its own when the page objects to closing. Preventing this event overrules the page.
  window.webContents.on('will-prevent-unload', (event) => {
    if (confirm('Quit', "A model's edits are not saved.", 'Quitting discards them.')) event.preventDefault();
  });
  // The project and the jobs live in this process, so a fresh page finds them as they were.
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit') return;
    if (confirm('Quit', 'The window has stopped.', "A model's unsaved edits are lost.")) window.destroy();
    else window.webContents.reload();
  });
  app.once('will-quit', (event) => {
    event.preventDefault();
    void workbench.close().finally(() => app.exit());
  });

  await desktop.loaded;
  open = (path) => {
    if (window.isMinimized()) window.restore();
    window.focus();
    if (!path || (workbench.hasProject && workbench.file.path === path)) return;
    try {
      if (mayCancelJobs('Open', `Opening ${basename(path)} cancels it.`)) workbench.open(path);
    } catch (error) {
      send({ failure: toFailure(error) });
    }
  };
  if (wanted) open(wanted);
}
