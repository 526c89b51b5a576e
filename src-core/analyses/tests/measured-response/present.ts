import { formatFrequency, formatNumber } from '../../../base/format';
import type { Plot, Series, View } from '../../../figures/view';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { indexOfMaximum } from '../../../linalg/vector';
import type { MeasuredResponseModel } from '../../../models/measured-response';
import { summarizeModel } from '../../../models/model';
import type { MeasuredResponseFields } from './analysis';

/** The middle of the turn in which the phase is drawn, so that noise about its usual values does not make it jump. */
const MIDDLE_PHASE = { receptance: -90, mobility: 0, accelerance: 90 };

function bodeFigure(fields: MeasuredResponseFields, { frequencies, responses, quantity }: MeasuredResponseModel): Plot {
  const H = complexMatrix.from(responses);
  const middle = quantity ? MIDDLE_PHASE[quantity] : 0;
  const series = (value: (re: number, im: number) => number): Series[] =>
    fields.channelNames.map((_, channel) => {
      const { re, im } = complexMatrix.column(H, channel);
      return { name: 'Measured', measured: true, channel, x: frequencies, y: re.map((part, k) => value(part, im[k])) };
    });
  const phase = (re: number, im: number): number => {
    const degrees = (Math.atan2(im, re) * 180) / Math.PI;
    return degrees - 360 * Math.round((degrees - middle) / 360);
  };
  const marks = Array.from(fields.peakMagnitudes, (peak, channel) => {
    const y = 20 * Math.log10(peak);
    return { label: `Peak ${formatNumber(y, 3)} dB`, x: fields.peakFrequencies[channel], y, channel };
  });
  return {
    type: 'plot',
    id: 'bode',
    title: 'Bode plot',
    x: { label: 'Frequency', unit: 'rad/s', scale: 'log' },
    panels: [
      { y: { label: 'Magnitude', unit: 'dB' }, series: series((re, im) => 20 * Math.log10(Math.hypot(re, im))), marks },
      { y: { label: 'Phase', unit: '°' }, series: series(phase) },
    ],
    channels: fields.channelNames,
    vibration: quantity,
  };
}

export function presentResponse(fields: MeasuredResponseFields, model: MeasuredResponseModel): View {
  const { channelNames, peakMagnitudes, peakFrequencies } = fields;
  const highest = peakFrequencies[indexOfMaximum(peakMagnitudes)];
  return {
    summary: `${summarizeModel(model)}; the highest peak is at ${formatFrequency(highest)}.`,
    values: [
      { label: 'From', value: model.frequencies[0], unit: 'rad/s' },
      { label: 'To', value: model.frequencies.at(-1)!, unit: 'rad/s' },
    ],
    figures: [bodeFigure(fields, model)],
    tables: [
      {
        id: 'peaks',
        title: 'The highest peak of each channel',
        columns: [
          { label: 'Channel' },
          { label: 'Frequency', unit: 'rad/s' },
          { label: `Peak ${model.quantity ?? 'magnitude'}` },
        ],
        rows: channelNames.map((name, j) => [name, peakFrequencies[j], peakMagnitudes[j]]),
      },
    ],
  };
}
