import type { Field } from '../../src-core/values/fields';
import { session } from '../state/session.svelte';

const CONVERTIBLE: Field['control'][] = ['number', 'vector', 'interval'];

/** One of the user's unit of frequency, in rad/s. */
export const frequencyFactor = (): number => (session.frequencyUnit === 'Hz' ? 2 * Math.PI : 1);

/** The unit in which a field is shown and typed. A value is `factor` times what is typed. */
export function shownUnit({ unit, control }: Field): { unit?: string; factor: number } {
  if (unit !== 'rad/s' || !CONVERTIBLE.includes(control)) return { unit, factor: 1 };
  return { unit: session.frequencyUnit, factor: frequencyFactor() };
}
