/** The only two IPC channels: requests from the window, and messages to it. */
export const REQUEST_CHANNEL = 'polewright:request';
export const MESSAGE_CHANNEL = 'polewright:message';

/** What the preload script hands to the window. */
export interface Bridge {
  send(request: Uint8Array<ArrayBuffer>): void;
  listen(listener: (message: Uint8Array) => void): void;
}
