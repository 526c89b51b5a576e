/** Electron's entry. */
import { fileURLToPath } from 'node:url';
import { app, dialog } from 'electron';
import { startApplication } from './application';

// Not awaited: Electron becomes ready only after this module has finished loading.
startApplication(fileURLToPath(new URL(/* @vite-ignore */ '..', import.meta.url))).catch((error: Error) => {
  dialog.showErrorBox('Polewright could not start', error.message);
  app.exit(1);
});
