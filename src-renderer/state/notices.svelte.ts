/** Short messages in the corner, and the one way by which errors reach them. */
import type { Failure } from '../../src-core/base/errors';
import { failureOf } from '../client';

export interface Notice {
  text: string;
  isError?: boolean;
  action?: { label: string; run(): void };
}

const SHOWN_MS = 6000;

class Notices {
  list = $state.raw<Notice[]>([]);

  /** An error stays until it is dismissed. */
  show(notice: Notice): void {
    this.list = [...this.list.filter(({ text }) => text !== notice.text).slice(-2), notice];
    if (!notice.isError) setTimeout(() => this.dismiss(notice), SHOWN_MS);
  }

  /** Stays silent on cancellation. */
  fail(failure: Failure): void {
    if (failure.code !== 'cancelled') this.show({ text: describeFailure(failure), isError: true });
  }

  dismiss(notice: Notice): void {
    this.list = this.list.filter((other) => other !== notice);
  }
}

export const notices = new Notices();

export function describeFailure({ code, message }: Failure): string {
  return code === 'internal' ? `Polewright met a fault of its own: ${message}` : message;
}

/** Runs an action of the user's, and shows its error if it has one. */
export async function attempt<T>(action: () => Promise<T> | T): Promise<T | undefined> {
  try {
    return await action();
  } catch (error) {
    notices.fail(failureOf(error));
  }
}
