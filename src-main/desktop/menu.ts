/** The native menu. Its items send the window's own commands, so that each has one implementation. */
import { Menu, type MenuItemConstructorOptions as Item } from 'electron';

export function installMenu(send: (command: string) => void): void {
  // The window handles the keys itself, as it does in a browser; the menu only shows them. On macOS the menu also
  // listens, but gets a key only if the window has not handled it.
  const item = (label: string, command: string, accelerator?: string): Item => ({
    label,
    accelerator,
    registerAccelerator: false,
    click: () => send(command),
  });
  const separator: Item = { type: 'separator' };
  const onMac = process.platform === 'darwin';
  const template: Item[] = [
    ...(onMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('New Project…', 'new-project', 'CmdOrCtrl+N'),
        item('Open Project…', 'open-project', 'CmdOrCtrl+O'),
        item('Save a Copy…', 'save-copy', 'CmdOrCtrl+Shift+S'),
        item('Close Project', 'close-project'),
        separator,
        item('Import…', 'import', 'CmdOrCtrl+I'),
        item('New Model…', 'new-model'),
        item('Report', 'report'),
        separator,
        { role: onMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        item('Command Palette…', 'palette', 'CmdOrCtrl+K'),
        item('Light or Dark Theme', 'theme'),
        item('Hz or rad/s', 'frequency-unit'),
        separator,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
      ],
    },
    ...(onMac ? [{ role: 'windowMenu' } as const] : []),
    { role: 'help', submenu: [item('Polewright Help', 'help', 'F1')] },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
