import * as complexMatrix from '../../../linalg/complex-matrix';
import { indexOfMaximum, indices, minimum, vectorOf } from '../../../linalg/vector';
import { defineAnalysis, type Check } from '../../analysis';
import { presentResponse } from './present';

/** Fewer points than this across a peak's half-power band can miss its top by more than about 0.5 dB. */
const POINTS_IN_PEAK = 3;

export interface MeasuredResponseFields {
  channelNames: string[];
  /** For each channel its largest magnitude, and where that is, in rad/s. */
  peakMagnitudes: Float64Array;
  peakFrequencies: Float64Array;
}

/** The points around the peak that have at least half its power. */
function pointsInPeak(magnitude: Float64Array, peak: number): number {
  let [first, last] = [peak, peak];
  while (magnitude[first - 1] >= magnitude[peak] * Math.SQRT1_2) first--;
  while (magnitude[last + 1] >= magnitude[peak] * Math.SQRT1_2) last++;
  return last - first + 1;
}

function resolutionCheck(counts: number[]): Check[] {
  if (counts.length === 0) return [];
  const value = minimum(counts);
  const passed = value >= POINTS_IN_PEAK;
  const advice = passed ? '' : ' The true peak may be higher; measure with a finer step to judge damping.';
  const sentence = `The fewest points within the half-power band of a channel's highest peak.${advice}`;
  return [{ name: 'Points across a peak', value, limit: POINTS_IN_PEAK, verdict: passed ? 'pass' : 'warn', sentence }];
}

export const analysis = defineAnalysis({
  id: 'measured-response',
  title: 'Measured responses',
  purpose: "Show measured frequency responses, to lay them over a model's.",
  question: 'tests',
  kinds: ['measured-response'],
  options: {},
  help: `The responses as they were measured, in a Bode plot. Compare this result with a model's frequency response to see
both on one plot. Channels are matched by name, and receptance, mobility and accelerance are converted to one another.

A measured phase is known only up to whole turns. In a comparison it is drawn on the turn nearest to the model's.`,
  references: [],
  run({ frequencies, responses, channelNames }) {
    const H = complexMatrix.from(responses);
    const magnitudes = indices(H.cols).map((j) => {
      const { re, im } = complexMatrix.column(H, j);
      return re.map((part, k) => Math.hypot(part, im[k]));
    });
    const peaks = magnitudes.map(indexOfMaximum);
    const fields: MeasuredResponseFields = {
      channelNames: channelNames ?? indices(H.cols).map((j) => `Channel ${j + 1}`),
      peakMagnitudes: vectorOf(H.cols, (j) => magnitudes[j][peaks[j]]),
      peakFrequencies: vectorOf(H.cols, (j) => frequencies[peaks[j]]),
    };
    // The largest value at an end of the band is no resonance.
    const counts = peaks.flatMap((peak, j) => (peak > 0 && peak < H.rows - 1 ? pointsInPeak(magnitudes[j], peak) : []));
    const warnings =
      counts.length > 0 ? [] : ['No response peaks inside the measured band, so its resolution cannot be judged.'];
    return { fields, checks: resolutionCheck(counts), warnings };
  },
  present: ({ fields }, { model }) => presentResponse(fields, model),
});
