/** The workbench for a browser on this computer: the window's files over HTTP, and the API over a WebSocket. */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { refuse } from '../../src-core/base/errors';
import { converse } from '../workbench/api';
import { listAssets } from '../workbench/assets';
import { contentPolicy } from '../workbench/content-policy';
import type { Workbench } from '../workbench/workbench';

const LOOPBACK = '127.0.0.1';
const MAX_MESSAGE_BYTES = 2 ** 31 - 1;

export interface Server {
  /** The address to open, token included. */
  url: string;
  close(): Promise<void>;
}

function attach(workbench: Workbench, socket: WebSocket): void {
  const { receive, end } = converse(workbench, (bytes) => socket.send(bytes));
  socket.on('message', receive);
  socket.on('close', end);
  socket.on('error', () => socket.terminate());
}

/** @param port 0 takes any free port. */
export async function serve(workbench: Workbench, rendererFolder: string, port: number = 0): Promise<Server> {
  const assets = listAssets(rendererFolder);
  const token = randomBytes(24).toString('hex');
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  const server = createServer();
  const address = (host: string): string => `${host}:${(server.address() as AddressInfo).port}`;

  /**
   * The path of a request that is ours to answer. The Host check stops DNS rebinding, the Origin check other sites, and
   * the token other users of this computer. The page's own files carry the token in their path: a cookie would also go
   * to every other port.
   */
  const admit = ({ url = '', headers: { host, origin } }: IncomingMessage): string | undefined => {
    if (host !== address(LOOPBACK) && host !== address('localhost')) return;
    if (origin !== undefined && origin !== `http://${host}`) return;
    const [path, query] = url.split('?');
    const [, prefix, asset] = /^\/([^/]+)(\/assets\/.+)$/.exec(path) ?? [];
    const given = Buffer.from(prefix ?? new URLSearchParams(query).get('token') ?? '');
    if (given.length === token.length && timingSafeEqual(given, Buffer.from(token))) return asset ?? path;
  };

  server.on('request', (request, response) => {
    const reply = (status: number, type: string, body: string | Buffer): void => {
      response.writeHead(status, {
        'Content-Type': type,
        'Content-Security-Policy': contentPolicy(`ws://${address(LOOPBACK)} ws://${address('localhost')}`),
        'X-Content-Type-Options': 'nosniff',
        'Referrer-Policy': 'no-referrer',
        'Cross-Origin-Resource-Policy': 'same-origin',
        'Cache-Control': 'no-store',
      });
      response.end(body);
    };
    const path = admit(request);
    if (!path) return reply(403, 'text/plain', 'Open the address that Polewright printed, with its token.');
    const asset = assets.get(path === '/' ? '/index.html' : path);
    if (!asset || request.method !== 'GET') return reply(404, 'text/plain', 'Not found.');
    try {
      const body = asset.read();
      reply(200, asset.type, path === '/' ? body.toString().replaceAll('"./assets/', `"/${token}/assets/`) : body);
    } catch {
      reply(404, 'text/plain', 'The window was built again. Restart Polewright.');
    }
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (admit(request) !== '/api') socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
    else sockets.handleUpgrade(request, socket, head, (opened) => attach(workbench, opened));
  });

  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    refuse('invalid-request', `Port ${port} is ${taken ? 'in use' : 'not open to this user'}. Choose another.`);
  }
  return {
    url: `http://${address(LOOPBACK)}/?token=${token}`,
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
