/** As much of the `electron` module as the shell uses. It records calls, and lets a test raise events. */
import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

export const windows: BrowserWindow[] = [];

export class BrowserWindow extends EventEmitter {
  webContents = Object.assign(new EventEmitter(), {
    send: vi.fn(),
    reload: vi.fn(),
    setWindowOpenHandler: vi.fn(),
    isDestroyed: () => false,
  });
  loadURL = vi.fn(async () => {});
  show = vi.fn();
  focus = vi.fn();
  isMinimized = () => false;

  constructor(readonly options) {
    super();
    windows.push(this);
  }
}

export const app = Object.assign(new EventEmitter(), {
  requestSingleInstanceLock: vi.fn(() => true),
  whenReady: vi.fn(async () => {}),
  quit: vi.fn(),
  exit: vi.fn(),
});
export const ipcMain = new EventEmitter();
export const ipcRenderer = Object.assign(new EventEmitter(), { send: vi.fn() });
export const contextBridge = { exposeInMainWorld: vi.fn() };
export const protocol = { registerSchemesAsPrivileged: vi.fn(), handle: vi.fn() };
export const session = { defaultSession: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() } };
export const dialog = { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBoxSync: vi.fn() };
export const Menu = { buildFromTemplate: (template) => template, setApplicationMenu: vi.fn() };
