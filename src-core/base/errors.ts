/** Stable identifiers for why a request was turned down. Programs may rely on them; the message is for people. */
export type RefusalCode =
  | 'invalid-study'
  | 'invalid-model'
  | 'invalid-option'
  | 'unsupported-model'
  | 'too-large'
  | 'singular'
  | 'no-solution'
  | 'not-converged'
  | 'overflow'
  | 'invalid-file'
  | 'ambiguous-file'
  | 'file-system'
  | 'invalid-project'
  | 'invalid-request'
  | 'not-found'
  | 'cancelled';

/** Input that is wrong or has no answer. Any other exception is our own fault. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  /** @param field Where the cause lies, such as `options.order` or `model.B`, so that a form can show it in place. */
  constructor(
    readonly code: RefusalCode,
    message: string,
    readonly field?: string,
  ) {
    super(message);
  }
}

export function refuse(code: RefusalCode, message: string, field?: string): never {
  throw new Refusal(code, message, field);
}

export function refuseOption(option: string, message: string): never {
  refuse('invalid-option', message, `options.${option}`);
}

export function refuseModel(field: string, message: string): never {
  refuse('invalid-model', message, `model.${field}`);
}

/** An error as plain data, which survives a thread, IPC and JSON. */
export interface Failure {
  code: RefusalCode | 'internal';
  message: string;
  field?: string;
}

export function toFailure(error: unknown): Failure {
  if (error instanceof Refusal) return { code: error.code, message: error.message, field: error.field };
  return { code: 'internal', message: error instanceof Error ? error.message : String(error) };
}
