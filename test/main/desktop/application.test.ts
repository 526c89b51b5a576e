import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { decodeBinary, encodeBinary } from '../../../src-core/values/binary';
import { startApplication } from '../../../src-main/desktop/application';
import { MESSAGE_CHANNEL, REQUEST_CHANNEL } from '../../../src-main/desktop/channels';
import { createProjectFile } from '../../../src-main/store/project-file';
import * as electron from '../support/fake-electron';
import { temporaryFolder } from '../support/fixtures';
import { oscillator, SLOW_STUDY } from '../support/models';

vi.mock('electron', () => import('../support/fake-electron'));

const { app, dialog, ipcMain, protocol } = electron;
const PATIENT = { timeout: 60_000 };

async function launch(whileStarting = (folder: string) => void folder) {
  vi.clearAllMocks();
  const folder = temporaryFolder();
  vi.stubEnv('POLEWRIGHT_HOME', folder);
  const starting = startApplication(resolve('out'));
  whileStarting(folder);
  await starting;
  onTestFinished(async () => {
    app.emit('will-quit', { preventDefault() {} });
    await vi.waitUntil(() => app.exit.mock.calls.length, PATIENT);
    for (const emitter of [app, ipcMain]) emitter.removeAllListeners();
  });
  const window = electron.windows.at(-1);
  const page = window.loadURL.mock.calls[0][0];
  const messages = () => window.webContents.send.mock.calls.map(([, bytes]) => decodeBinary(bytes));
  let lastId = 0;
  const send = (method, input = {}, event = {}) => {
    const own = { sender: window.webContents, senderFrame: { url: page, parent: null } };
    ipcMain.emit(REQUEST_CHANNEL, { ...own, ...event }, encodeBinary({ id: ++lastId, method, input }));
    return lastId;
  };
  const call = async (method, input = {}) => {
    const id = send(method, input);
    return (await vi.waitUntil(() => messages().find((message) => message.id === id), PATIENT)).value;
  };
  const projectName = async () => (await call('getState')).state.project?.name;
  return { folder, window, page, messages, send, call, projectName };
}

function isPrevented(emitter, name) {
  const preventDefault = vi.fn();
  emitter.emit(name, { preventDefault });
  return preventDefault.mock.calls.length > 0;
}

test('the window is isolated and sandboxed, and goes nowhere else', async () => {
  const { window, page } = await launch();
  const { preload, ...preferences } = window.options.webPreferences;
  expect(preferences).toMatchObject({ contextIsolation: true, sandbox: true, nodeIntegration: false });
  expect(readFileSync(preload, 'utf8').match(/require\(.*?\)|^import /gm)).toEqual(['require("electron")']);
  expect(isPrevented(window.webContents, 'will-navigate')).toBe(true);
  expect(window.webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' });
  const decide = vi.fn();
  electron.session.defaultSession.setPermissionRequestHandler.mock.calls[0][0](null, 'media', decide);
  expect(decide).toHaveBeenCalledWith(false);

  expect(protocol.registerSchemesAsPrivileged).toHaveBeenCalledBefore(app.whenReady);
  const fetch = (url) => protocol.handle.mock.calls[0][1]({ url });
  expect(fetch(page).headers.get('content-security-policy')).toMatch(/script-src 'self';.*connect-src 'none'/);
  expect(fetch(new URL(/src="([^"]+)"/.exec(await fetch(page).text())[1], page).href).status).toBe(200);
  expect(fetch(new URL('../node/cli.js', page).href).status).toBe(404);
});

test("only the window's own top frame is answered", async () => {
  const { page, send, call, messages } = await launch();
  const strangers = [
    { sender: {} },
    { senderFrame: null },
    { senderFrame: { url: 'about:srcdoc' } },
    { senderFrame: { url: page, parent: {} } },
  ];
  for (const event of strangers) send('getState', {}, event);
  await call('getState');
  expect(messages().map(({ id }) => id)).toEqual([strangers.length + 1]);
});

test('a project is made through the native dialog, and a study runs in the pool', async () => {
  const { folder, call, projectName } = await launch();
  dialog.showSaveDialog.mockResolvedValueOnce({ canceled: true, filePath: '' });
  await call('newProject');
  expect(await projectName()).toBeUndefined();
  dialog.showSaveDialog.mockResolvedValueOnce({ canceled: false, filePath: join(folder, 'Rig') });
  await call('newProject');
  expect(existsSync(join(folder, 'Rig.polewright'))).toBe(true);
  const model = await call('addModel', { name: 'Rig', model: oscillator() });
  const id = await call('runStudy', { model, analysis: 'modes', options: {} });
  expect((await call('getResult', { id })).view.summary).toMatch(/2 rad\/s/);
});

test('files from the desktop open: before it is ready, and from a second launch', async () => {
  const { folder, window, messages, projectName } = await launch((home) => {
    for (const name of ['First', 'Second']) createProjectFile(join(home, `${name}.polewright`));
    app.emit('open-file', { preventDefault() {} }, join(home, 'First.polewright'));
  });
  expect(await projectName()).toBe('First');
  app.emit('second-instance', {}, ['polewright', '--flag', 'Second.polewright'], folder);
  expect(await projectName()).toBe('Second');
  expect(window.focus).toHaveBeenCalled();
  writeFileSync(join(folder, 'Foreign.polewright'), 'text');
  app.emit('second-instance', {}, ['polewright', 'Foreign.polewright'], folder);
  expect(messages().at(-1).failure.message).toMatch(/not a Polewright project/);
  expect(await projectName()).toBe('Second');
});

test('a second instance quits without a window', async () => {
  const count = electron.windows.length;
  app.requestSingleInstanceLock.mockReturnValueOnce(false);
  await startApplication(resolve('out'));
  expect(app.quit).toHaveBeenCalled();
  expect(electron.windows).toHaveLength(count);
});

test('closing asks first during a job, and when the page holds edits', async () => {
  const { window, call, send, messages } = await launch();
  expect(isPrevented(window, 'close')).toBe(false);
  send('runStudy', { ...SLOW_STUDY, model: await call('addModel', { name: 'Large', model: SLOW_STUDY.model }) });
  await vi.waitUntil(() => messages().at(-1).jobs?.[0]?.state === 'running', PATIENT);
  for (const staying of [true, false]) {
    dialog.showMessageBoxSync.mockReturnValue(Number(staying));
    expect(isPrevented(window, 'close')).toBe(staying);
    // Preventing this event overrules the page, and lets the window close.
    expect(isPrevented(window.webContents, 'will-prevent-unload')).toBe(!staying);
  }
});

test('a file from the desktop asks first during a job, and the open one is left alone', async () => {
  const { folder, call, send, messages, projectName } = await launch();
  await call('newProject', { name: 'Busy' });
  createProjectFile(join(folder, 'Other one.POLEWRIGHT'));
  const launchWith = (name) => app.emit('second-instance', {}, ['', pathToFileURL(join(folder, name)).href], '/');
  send('runStudy', { ...SLOW_STUDY, model: await call('addModel', { name: 'Large', model: SLOW_STUDY.model }) });
  await vi.waitUntil(() => messages().at(-1).jobs?.length, PATIENT);
  launchWith('Busy.polewright');
  expect(dialog.showMessageBoxSync).not.toHaveBeenCalled();
  dialog.showMessageBoxSync.mockReturnValueOnce(1).mockReturnValueOnce(0);
  launchWith('Other one.POLEWRIGHT');
  expect((await call('getState')).jobs).toHaveLength(1);
  launchWith('Other one.POLEWRIGHT');
  expect(await projectName()).toMatch(/^Other one/);
});

test('a page that has crashed is loaded again', async () => {
  const { window } = await launch();
  dialog.showMessageBoxSync.mockReturnValueOnce(1);
  window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
  expect(window.webContents.reload).toHaveBeenCalled();
});

test('every item of the menu sends a command that the window has', async () => {
  const { messages } = await launch();
  const [menus] = electron.Menu.setApplicationMenu.mock.calls[0];
  for (const { click } of menus.flatMap(({ submenu = [] }) => submenu)) click?.();
  const source = readFileSync('src-renderer/state/commands.ts', 'utf8');
  expect(messages().length).toBeGreaterThan(8);
  for (const { command } of messages()) expect(source).toMatch(new RegExp(`^  '?${command}'?: \\{`, 'm'));
});

test('the preload script exposes the two channels and nothing else', async () => {
  await import('../../../src-main/desktop/preload');
  const [[name, bridge]] = electron.contextBridge.exposeInMainWorld.mock.calls;
  expect([name, ...Object.keys(bridge)]).toEqual(['polewright', 'send', 'listen']);
  const listener = vi.fn();
  bridge.listen(listener);
  bridge.send('out');
  electron.ipcRenderer.emit(MESSAGE_CHANNEL, { sender: 'not for the page' }, 'in');
  expect([electron.ipcRenderer.send.mock.calls, listener.mock.calls]).toEqual([[[REQUEST_CHANNEL, 'out']], [['in']]]);
});
