import { once } from 'node:events';
import { get } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { decodeBinary, encodeBinary } from '../../../src-core/values/binary';
import { serve } from '../../../src-main/server/server';
import { startWorkbench } from '../support/fixtures';

async function startServer() {
  const { workbench } = startWorkbench();
  const server = await serve(workbench, 'out/renderer');
  onTestFinished(() => server.close());
  const { hostname, port, search, searchParams } = new URL(server.url);
  const request = async (path, headers = {}) => {
    const [response] = await once(get({ host: hostname, port, path, headers, agent: false }), 'response');
    return {
      status: response.statusCode,
      headers: response.headers,
      body: Buffer.concat(await response.toArray()).toString(),
    };
  };
  const connect = async (query = search, options = {}) => {
    const socket = new WebSocket(`ws://${hostname}:${port}/api${query}`, options);
    await once(socket, 'open');
    return socket;
  };
  return { workbench, hostname, port, search, token: searchParams.get('token'), request, connect };
}

test('the page and its files come with the token, under a strict policy', async () => {
  const { hostname, search, request } = await startServer();
  expect(hostname).toBe('127.0.0.1');
  const page = await request(`/${search}`);
  expect(page.headers['content-security-policy']).toMatch(/default-src 'none'; script-src 'self';/);
  expect((await request(/src="([^"]+)"/.exec(page.body)[1])).headers['content-type']).toMatch(/javascript/);
});

test('a missing or wrong token, and a foreign Host or Origin, are refused', async () => {
  const { port, search, token, request, connect } = await startServer();
  const asset = /src="([^"]+)"/.exec((await request(`/${search}`)).body)[1];
  const wrong = `?token=${'0'.repeat(token.length)}`;
  const foreign = [{ host: `site.invalid:${port}` }, { origin: 'http://site.invalid' }, { origin: 'null' }];
  for (const path of ['/', `/${wrong}`, '/?token=é', asset.replace(`/${token}`, '')])
    expect((await request(encodeURI(path))).status).toBe(403);
  for (const query of ['', wrong]) await expect(connect(query)).rejects.toThrow(/403/);
  for (const headers of foreign) {
    expect((await request(`/${search}`, headers)).status).toBe(403);
    await expect(connect(search, { headers })).rejects.toThrow(/403/);
  }
});

test('no path reaches a file other than those of the window', async () => {
  const { search, token, request } = await startServer();
  for (const path of [
    `/../../package.json${search}`,
    `/${token}/assets/../../node/cli.js`,
    `/${token}/assets/%2e%2e/index.html`,
  ])
    expect((await request(path)).status).toBe(404);
});

test('the socket outlasts nonsense, and sends a change before the reply', async () => {
  const socket = await (await startServer()).connect();
  const messages = [];
  socket.on('message', (bytes) => messages.push(decodeBinary(bytes)));
  for (const nonsense of ['text', Buffer.of(1, 2), encodeBinary(null)]) socket.send(nonsense);
  socket.send(encodeBinary({ id: 1, method: 'constructor', input: {} }));
  await expect.poll(() => messages).toMatchObject([{ id: 1, failure: { code: 'invalid-request' } }]);
  socket.send(encodeBinary({ id: 2, method: 'newProject', input: { name: 'First' } }));
  await expect
    .poll(() => messages.slice(1), { timeout: 30_000 })
    .toMatchObject([{ state: { project: { name: 'First' } } }, { id: 2 }]);
});

test('a port in use is refused in words', async () => {
  const { workbench, port } = await startServer();
  await expect(serve(workbench, 'out/renderer', Number(port))).rejects.toThrow(/in use/);
});
