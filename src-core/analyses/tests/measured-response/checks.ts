/** The evidence for the peaks of measured responses. */
import * as complexMatrix from '../../../linalg/complex-matrix';
import { indices, maximum, minimum } from '../../../linalg/vector';
import type { MeasuredResponseModel } from '../../../models/measured-response';
import { checkAtMost, type Check } from '../../analysis';
import type { MeasuredResponseFields } from './analysis';

/** Fewer points than this across a peak's half-power band can miss its top by more than about 0.5 dB. */
const POINTS_IN_PEAK = 3;

/** The points around the peak that have at least half its power. */
function pointsInPeak(power: Float64Array, peak: number): number {
  let first = peak;
  let last = peak;
  while (power[first - 1] >= power[peak] / 2) first--;
  while (power[last + 1] >= power[peak] / 2) last++;
  return last - first + 1;
}

function checkResolution(counts: number[]): Check[] {
  if (counts.length === 0) return [];
  const value = minimum(counts);
  const passed = value >= POINTS_IN_PEAK;
  const advice = passed ? '' : ' The true peak may be higher; measure with a finer step to judge damping.';
  const sentence = `The fewest points within the half-power band of a channel's highest peak.${advice}`;
  return [{ name: 'Points across a peak', value, limit: POINTS_IN_PEAK, verdict: passed ? 'pass' : 'warn', sentence }];
}

export function checkPeaks(fields: MeasuredResponseFields, { frequencies, responses }: MeasuredResponseModel): Check[] {
  const H = complexMatrix.from(responses);
  const counts: number[] = [];
  const defects = indices(H.cols).map((j) => {
    const magnitude = fields.peakMagnitudes[j];
    const peak = frequencies.indexOf(fields.peakFrequencies[j]);
    if (peak < 0 || !(magnitude >= 0)) return Infinity;
    const { re, im } = complexMatrix.column(H, j);
    const unit = magnitude || Number.MIN_VALUE;
    const power = re.map((part, k) => (part / unit) ** 2 + (im[k] / unit) ** 2);
    // The largest value at an end of the band is no resonance.
    if (peak > 0 && peak < H.rows - 1) counts.push(pointsInPeak(power, peak));
    return Math.max(Math.abs(power[peak] - Math.sign(magnitude)), maximum(power) - power[peak]);
  });
  return [
    ...checkResolution(counts),
    checkAtMost(
      'Peaks',
      maximum(defects),
      1e-12,
      "How far a stated peak's power is from that measured at its frequency, or below that at another.",
    ),
  ];
}
