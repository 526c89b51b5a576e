/** The window's one way to the workbench: Electron's bridge where there is one, and otherwise the server's socket. */
import type { Failure } from '../src-core/base/errors';
import { decodeBinary, encodeBinary } from '../src-core/values/binary';
import type { Bridge } from '../src-main/desktop/channels';
import type { InputOf, Message, MethodName, OutputOf, Reply } from '../src-main/workbench/api';

export type Event = Exclude<Message, Reply> | { disconnected: true };

export class CallError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

const DISCONNECTED: Failure = { code: 'cancelled', message: 'Polewright has stopped.' };
const waiting = new Map<number, (reply: Reply) => void>();
let lastId = 0;
let connected = true;
let onEvent: (event: Event) => void = () => {};

function socketBridge(): Bridge {
  const socket = new WebSocket(`ws://${location.host}/api${location.search}`);
  socket.binaryType = 'arraybuffer';
  const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
  socket.addEventListener('close', () => {
    connected = false;
    for (const [id, settle] of waiting) settle({ id, failure: DISCONNECTED });
    onEvent({ disconnected: true });
  });
  return {
    send: (bytes) => void opened.then(() => socket.send(bytes)),
    listen: (listener) => socket.addEventListener('message', ({ data }) => listener(new Uint8Array(data))),
  };
}

const bridge = (window as { polewright?: Bridge }).polewright ?? socketBridge();
bridge.listen((bytes) => {
  const message = decodeBinary(bytes) as Message;
  if ('id' in message) waiting.get(message.id)?.(message);
  else onEvent(message);
});

export function listen(listener: (event: Event) => void): void {
  onEvent = listener;
}

export function call<Name extends MethodName>(method: Name, input: InputOf<Name>): Promise<OutputOf<Name>> {
  if (!connected) return Promise.reject(new CallError(DISCONNECTED));
  const id = ++lastId;
  return new Promise((resolve, reject) => {
    waiting.set(id, (reply) => {
      waiting.delete(id);
      if ('failure' in reply) reject(new CallError(reply.failure));
      else resolve(reply.value as OutputOf<Name>);
    });
    bridge.send(encodeBinary({ id, method, input }));
  });
}

export function failureOf(error: unknown): Failure {
  if (error instanceof CallError) return error.failure;
  console.error(error);
  return { code: 'internal', message: error instanceof Error ? error.message : String(error) };
}
