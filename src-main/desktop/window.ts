/** The one window, held to Electron's security checklist, and its line to the workbench. */
import { BrowserWindow, ipcMain, protocol, session } from 'electron';
import { converse, type Message } from '../workbench/api';
import { listAssets } from '../workbench/assets';
import { contentPolicy } from '../workbench/content-policy';
import type { Workbench } from '../workbench/workbench';
import { MESSAGE_CHANNEL, REQUEST_CHANNEL } from './channels';

/** A scheme of our own, since a page from file:// could read other files. */
const SCHEME = 'polewright';
const PAGE = `${SCHEME}://app/index.html`;

/** Electron takes this only before the application is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export interface DesktopWindow {
  window: BrowserWindow;
  send(message: Message): void;
  /** Settles once the page has loaded. */
  loaded: Promise<void>;
}

export function openWindow(workbench: Workbench, rendererFolder: string, preload: string): DesktopWindow {
  const assets = listAssets(rendererFolder);
  protocol.handle(SCHEME, (request) => {
    const asset = assets.get(new URL(request.url).pathname);
    if (!asset) return new Response(null, { status: 404 });
    const headers = { 'Content-Type': asset.type, 'Content-Security-Policy': contentPolicy() };
    return new Response(asset.read(), { headers });
  });
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  session.defaultSession.setPermissionRequestHandler((_, permission, decide) => decide(isAllowed(permission)));
  session.defaultSession.setPermissionCheckHandler((_, permission) => isAllowed(permission));

  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 960,
    minHeight: 600,
    show: false,
    // The spelling checker would download dictionaries.
    webPreferences: { preload, contextIsolation: true, sandbox: true, nodeIntegration: false, spellcheck: false },
  });
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.preventDefault());
  window.once('ready-to-show', () => window.show());

  const { receive, send, end } = converse(workbench, (bytes) => {
    if (!webContents.isDestroyed()) webContents.send(MESSAGE_CHANNEL, bytes);
  });
  window.on('closed', end);
  ipcMain.on(REQUEST_CHANNEL, ({ sender, senderFrame }, bytes: unknown) => {
    if (sender === webContents && senderFrame?.url === PAGE && !senderFrame.parent) receive(bytes);
  });
  return { window, send, loaded: window.loadURL(PAGE) };
}
