/** What the fields of one form share: errors, and text that is still being read. */
import { createContext } from 'svelte';
import type { Failure } from '../../src-core/base/errors';
import type { Field } from '../../src-core/values/fields';

export type Values = Record<string, unknown>;

/** What every control is given. `undefined` is an empty field. */
export interface ControlProps {
  field: Field;
  /** As a refusal names it, such as `options.order`. */
  path: string;
  value: unknown;
  onchange: (value: unknown) => void;
}

export class FormState {
  /** Why the workbench turned the form down. */
  failure = $state.raw<Failure>();
  /** Text that could not be read, by path. */
  faults = $state<Record<string, string>>({});
  /** The sample time by which poles convert to frequency and damping. */
  sampleTime = $state<number>();
  /** Changes when the values are replaced from outside, so that the fields forget what was typed. */
  edition = $state(0);
  private reading: Promise<unknown> = Promise.resolve();

  track(reading: Promise<unknown>): void {
    this.reading = Promise.all([this.reading, reading]).then(() => {});
  }

  /** If not, the field that is being typed in is another form's, and is left alone. */
  protected get mayHoldFocus(): boolean {
    return true;
  }

  /** Reads the field that is being typed in, waits for all, and tells whether every one could be read. */
  async settle(): Promise<boolean> {
    if (this.mayHoldFocus) document.activeElement?.dispatchEvent(new Event('commit'));
    await this.reading;
    return this.firstFault === undefined;
  }

  get firstFault(): string | undefined {
    return Object.values(this.faults)[0];
  }

  /** The error of the field at `path`, or of one within it. */
  errorAt(path: string): string | undefined {
    const isWithin = (other?: string): boolean => other === path || Boolean(other?.startsWith(`${path}.`));
    const fault = Object.entries(this.faults).find(([other]) => isWithin(other))?.[1];
    return fault ?? (isWithin(this.failure?.field) ? this.failure?.message : undefined);
  }

  protected startOver(): void {
    this.failure = undefined;
    this.faults = {};
    this.edition++;
  }
}

export const [currentForm, provideForm] = createContext<FormState>();

/** Without those whose `when` does not hold. */
export function relevantFields(fields: Field[], values: Values): Field[] {
  const valueOf = (name: string): unknown => values[name] ?? fields.find((field) => field.name === name)?.default;
  return fields.filter(({ when = {} }) =>
    Object.entries(when).every(([name, allowed]) => allowed.some((value) => value === (valueOf(name) ?? null))),
  );
}

/** What is sent: the relevant fields that are filled in. */
export function filledValues(fields: Field[], values: Values): Values {
  const filled = relevantFields(fields, values).filter(({ name }) => values[name] !== undefined);
  return Object.fromEntries(filled.map(({ name }) => [name, values[name]]));
}
