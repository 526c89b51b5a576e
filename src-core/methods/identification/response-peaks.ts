/**
 * The highest peak of each channel of measured frequency responses, and how well the measured
 * points resolve it.
 */
import * as complexMatrix from '../../linalg/complex-matrix';
import { indexOfMaximum, indices, maximum, vectorOf } from '../../linalg/vector';
import type { MeasuredResponseModel } from '../../models/measured-response';

/** An entry for each channel. */
export interface ResponsePeaks {
  peakMagnitudes: Float64Array;
  peakFrequencies: Float64Array;
}

/** The largest value at an end of the band is no resonance. */
const isInsideBand = (point: number, pointCount: number): boolean => point > 0 && point < pointCount - 1;

/**
 * The largest measured magnitudes; nothing is interpolated. `hasResonance` says that one lies
 * inside the band.
 */
export function findPeaks({
  frequencies,
  responses,
}: MeasuredResponseModel): ResponsePeaks & { hasResonance: boolean } {
  const H = complexMatrix.from(responses);
  const magnitudes = indices(H.cols).map((j) => {
    const { re, im } = complexMatrix.column(H, j);
    return re.map((part, k) => Math.hypot(part, im[k]));
  });
  const points = magnitudes.map(indexOfMaximum);
  return {
    peakMagnitudes: vectorOf(H.cols, (j) => magnitudes[j][points[j]]),
    peakFrequencies: vectorOf(H.cols, (j) => frequencies[points[j]]),
    hasResonance: points.some((point) => isInsideBand(point, H.rows)),
  };
}

export interface PeakEvidence {
  /**
   * How far the stated power is from that measured at its frequency, or below that at another, as a
   * share of it.
   */
  defect: number;
  /** The points around the peak that have at least half its power. Absent at an end of the band. */
  halfPowerPoints?: number;
}

function countHalfPowerPoints(power: Float64Array, peak: number): number {
  const half = power[peak] / 2;
  let first = peak;
  let last = peak;
  while (power[first - 1] >= half) first--;
  while (power[last + 1] >= half) last++;
  return last - first + 1;
}

/** Sets stated peaks against the measured powers, channel by channel. */
export function peakEvidence(stated: ResponsePeaks, { frequencies, responses }: MeasuredResponseModel): PeakEvidence[] {
  const H = complexMatrix.from(responses);
  return indices(H.cols).map((j) => {
    const magnitude = stated.peakMagnitudes[j];
    const peak = frequencies.indexOf(stated.peakFrequencies[j]);
    if (peak < 0 || !(magnitude >= 0)) return { defect: Infinity };

    const { re, im } = complexMatrix.column(H, j);
    const unit = magnitude || Number.MIN_VALUE;
    const power = re.map((part, k) => (part / unit) ** 2 + (im[k] / unit) ** 2);
    const statedPower = Math.sign(magnitude);
    return {
      defect: Math.max(Math.abs(power[peak] - statedPower), maximum(power) - power[peak]),
      halfPowerPoints: isInsideBand(peak, H.rows) ? countHalfPowerPoints(power, peak) : undefined,
    };
  });
}
