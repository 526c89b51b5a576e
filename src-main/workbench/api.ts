/** The one API of the application, and the messages that carry it between a host and the window. */
import * as z from 'zod';
import { Refusal, refuse, toFailure, type Failure } from '../../src-core/base/errors';
import { decodeBinary, encodeBinary } from '../../src-core/values/binary';
import { exportMethods } from './exports';
import { importMethods } from './imports';
import { itemMethods } from './items';
import type { Method } from './method';
import { modelMethods } from './models';
import { projectMethods } from './projects';
import { reportMethods } from './reports';
import { studyMethods } from './studies';
import type { Workbench, WorkbenchEvent } from './workbench';

export const API = {
  ...projectMethods,
  ...itemMethods,
  ...modelMethods,
  ...studyMethods,
  ...importMethods,
  ...exportMethods,
  ...reportMethods,
};

export type MethodName = keyof typeof API;
export type InputOf<Name extends MethodName> = Parameters<(typeof API)[Name]>[1];
export type OutputOf<Name extends MethodName> = Awaited<ReturnType<(typeof API)[Name]>>;

const requestSchema = z.object({ id: z.number(), method: z.string(), input: z.unknown() });
export type Request = z.output<typeof requestSchema>;
export type Reply = { id: number; value: unknown } | { id: number; failure: Failure };

/** What reaches the window, in order: a change of state always comes before the reply to the call that made it. */
export type Message = Reply | WorkbenchEvent | { command: string } | { failure: Failure };

async function answer(workbench: Workbench, request: Request): Promise<Reply> {
  try {
    if (!Object.hasOwn(API, request.method)) refuse('invalid-request', `There is no method "${request.method}".`);
    const handle = API[request.method as MethodName] as Method<unknown, unknown>;
    return { id: request.id, value: await handle(workbench, request.input) };
  } catch (error) {
    if (!(error instanceof Refusal)) console.error(error);
    return { id: request.id, failure: toFailure(error) };
  }
}

export interface Conversation {
  /** Takes one message from the window. What is no request has no id to answer to, and is dropped. */
  receive(bytes: unknown): void;
  send(message: Message): void;
  end(): void;
}

/** Joins a window to the workbench. A host only has to carry bytes, in order, each way. */
export function converse(workbench: Workbench, transmit: (bytes: Uint8Array) => void): Conversation {
  const send = (message: Message): void => transmit(encodeBinary(message));
  return {
    send,
    end: workbench.subscribe(send),
    receive(bytes) {
      let request: Request;
      try {
        request = requestSchema.parse(decodeBinary(bytes as Uint8Array));
      } catch {
        return;
      }
      answer(workbench, request)
        .then(send)
        .catch((error: unknown) => send({ id: request.id, failure: toFailure(error) }));
    },
  };
}
