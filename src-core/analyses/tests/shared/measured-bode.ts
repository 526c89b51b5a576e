import { formatNumber } from '../../../base/format';
import type { Plot, Series } from '../../../figures/view';
import { indices } from '../../../linalg/vector';
import { channelValues } from '../../../methods/dynamics/frequency/evaluator';
import { measuredPlant } from '../../../methods/dynamics/plant/measured-plant';
import type { ResponsePeaks } from '../../../methods/identification/response-peaks';
import type { MeasuredResponseModel } from '../../../models/measured-response';
import { channelDecibels, toDecibels } from '../../shared/channels';

export function channelNamesOf({ channelNames, responses }: MeasuredResponseModel): string[] {
  return channelNames ?? indices(responses.cols).map((j) => `Channel ${j + 1}`);
}

/** The responses as they were measured, with their peaks marked if those are given. */
export function measuredBode(model: MeasuredResponseModel, peaks?: ResponsePeaks): Plot {
  const { frequencies, quantity } = model;
  const channels = channelNamesOf(model);
  const plant = measuredPlant(model);
  const response = plant.response(frequencies);
  const phase = plant.phase(frequencies, response);

  const curves = (valuesOf: (channel: number) => Float64Array): Series[] =>
    channels.map((_, channel) => ({
      name: 'Measured',
      measured: true,
      channel,
      x: frequencies,
      y: valuesOf(channel),
    }));
  const magnitudes = curves((channel) => channelDecibels(response, channel));
  const phases = curves((channel) => channelValues(phase.shape, phase.data, channel));
  const marks =
    peaks &&
    Array.from(peaks.peakMagnitudes, (peak, channel) => {
      const y = toDecibels(peak);
      return {
        label: `Peak ${formatNumber(y, 3)} dB`,
        x: peaks.peakFrequencies[channel],
        y,
        channel,
      };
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
