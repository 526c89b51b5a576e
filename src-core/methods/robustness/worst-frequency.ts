/** What every search for the stability radius takes and gives. */
import type { DissipativePlant } from './plant';

/** In rad/s. Either end may be infinite. */
export type FrequencyInterval = [from: number, to: number];

export interface WorstFrequency {
  /** One over the radius; 0 if no Δ was found that moves a pole to the axis. */
  gain: number;
  frequency: number;
  iterations: number;
  converged: boolean;
  /** The frequencies that a subspace method or `support` tried. */
  visited?: number[];
}

/** On the gain, relatively: half of the digits. */
export const GAIN_TOLERANCE = 1e-8;

export function isWithin(frequency: number, [from, to]: FrequencyInterval): boolean {
  return frequency >= from && frequency <= to;
}

/** A real model's response at -ω mirrors that at ω, so half of the axis will do. */
export function wholeAxis({ isReal }: DissipativePlant): FrequencyInterval {
  return [isReal ? 0 : -Infinity, Infinity];
}
