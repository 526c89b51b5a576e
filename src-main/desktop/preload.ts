/** Runs in the sandbox, and gives the window its bridge and nothing else of Electron. */
import { contextBridge, ipcRenderer } from 'electron';
import { MESSAGE_CHANNEL, REQUEST_CHANNEL, type Bridge } from './channels';

contextBridge.exposeInMainWorld('polewright', {
  send: (request) => ipcRenderer.send(REQUEST_CHANNEL, request),
  listen: (listener) => void ipcRenderer.on(MESSAGE_CHANNEL, (_, message) => listener(message)),
} satisfies Bridge);
