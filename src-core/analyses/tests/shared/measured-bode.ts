import { formatNumber } from '../../../base/format';
import type { Plot, Series } from '../../../figures/view';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { indices } from '../../../linalg/vector';
import type { ResponsePeaks } from '../../../methods/identification/response-peaks';
import type { MeasuredResponseModel } from '../../../models/measured-response';

/** The middle of the turn in which the phase is drawn, so that noise about its usual values does not make it jump. */
const MIDDLE_PHASE = { receptance: -90, mobility: 0, accelerance: 90 };

const decibels = (magnitude: number): number => 20 * Math.log10(magnitude);

export function channelNamesOf({ channelNames, responses }: MeasuredResponseModel): string[] {
  return channelNames ?? indices(responses.cols).map((j) => `Channel ${j + 1}`);
}

/** The responses as they were measured, with their peaks marked if those are given. */
export function measuredBode(model: MeasuredResponseModel, peaks?: ResponsePeaks): Plot {
  const { frequencies, quantity } = model;
  const H = complexMatrix.from(model.responses);
  const channels = channelNamesOf(model);
  const middlePhase = quantity ? MIDDLE_PHASE[quantity] : 0;

  function curves(valueOf: (re: number, im: number) => number): Series[] {
    return channels.map((_, channel) => {
      const { re, im } = complexMatrix.column(H, channel);
      const y = re.map((part, k) => valueOf(part, im[k]));
      return { name: 'Measured', measured: true, channel, x: frequencies, y };
    });
  }

  const magnitudes = curves((re, im) => decibels(Math.hypot(re, im)));
  const phases = curves((re, im) => {
    const degrees = (Math.atan2(im, re) * 180) / Math.PI;
    return degrees - 360 * Math.round((degrees - middlePhase) / 360);
  });
  const marks =
    peaks &&
    Array.from(peaks.peakMagnitudes, (peak, channel) => {
      const y = decibels(peak);
      return { label: `Peak ${formatNumber(y, 3)} dB`, x: peaks.peakFrequencies[channel], y, channel };
    });
  return {
    type: 'plot',
    id: 'bode',
    title: 'Bode plot',
    x: { label: 'Frequency', unit: 'rad/s', scale: 'log' },
    panels: [
      { y: { label: 'Magnitude', unit: 'dB' }, series: magnitudes, marks },
      { y: { label: 'Phase', unit: '°' }, series: phases },
    ],
    channels,
    vibration: quantity,
  };
}
