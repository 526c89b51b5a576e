import { decodeBinary } from '../../../src-core/values/binary';
import type { App } from './app';

/** Reloads the window behind a relay that can hold back the workbench's replies, as a busy machine does. */
export async function relayReplies(app: App) {
  /** By the name of a method, and then by the id of its next call. */
  const holds = new Map();
  const read = (message) => decodeBinary(new Uint8Array(message));
  await app.page.routeWebSocket(/\/api/, (window) => {
    const workbench = window.connectToServer();
    window.onMessage((message) => {
      const { id, method } = read(message);
      if (holds.has(method)) holds.set(id, holds.get(method));
      holds.delete(method);
      workbench.send(message);
    });
    workbench.onMessage((message) => {
      const { id } = read(message);
      if (holds.has(id)) holds.get(id)(() => window.send(message));
      else window.send(message);
    });
  });
  await app.page.reload();
  await app.page.getByText('LAPACK:').first().waitFor();

  /** Does `ask`, holds the reply to its call of `method`, does `meanwhile`, and lets the window take the reply. */
  return async function withLateReply(method: string, ask, meanwhile) {
    const held = new Promise((resolve) => holds.set(method, resolve));
    await ask();
    const release = await held;
    await meanwhile();
    release();
    await app.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 100))));
  };
}
