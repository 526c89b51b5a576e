import { counted, formatFrequency, formatNumber } from '../../../base/format';
import type { Mark, Plot, View } from '../../../figures/view';
import { indexOfMaximum, indices, sortedIndices } from '../../../linalg/vector';
import type { DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { channelNames } from '../../../models/labels';
import { bodeFigure, channelValues, decibels, type BodeCurve } from '../../shared/bode';
import { nyquistFigure } from '../../shared/nyquist';
import { singularValueFigure } from '../../shared/singular-values';
import type { ResponseFields } from './analysis';

function inRisingOrder({ frequencies, response, phase }: ResponseFields): Required<Omit<BodeCurve, 'style' | 'muted'>> {
  const order = sortedIndices(frequencies);
  const arranged = (values: Float64Array): Float64Array => {
    const size = values.length / order.length;
    return values.map((_, at) => values[order[Math.floor(at / size)] * size + (at % size)]);
  };
  return {
    name: 'Response',
    frequencies: arranged(frequencies),
    response: { shape: response.shape, re: arranged(response.re), im: arranged(response.im) },
    phase: { shape: phase.shape, data: arranged(phase.data) },
  };
}

function nicholsFigure(
  { name, frequencies, response, phase }: ReturnType<typeof inRisingOrder>,
  channels?: string[],
): Plot {
  const series = indices(channels?.length ?? 1).map((channel) => ({
    name,
    x: channelValues(phase.shape, phase.data, channel),
    y: decibels(response, channel),
    channel: channels && channel,
    parameter: { label: 'Frequency', unit: 'rad/s', values: frequencies },
  }));
  return {
    type: 'plot',
    id: 'nichols',
    title: 'Nichols chart',
    x: { label: 'Phase', unit: '°' },
    panels: [{ y: { label: 'Magnitude', unit: 'dB' }, series }],
    channels,
  };
}

/** Fewer points than this are drawn as points, since lines between them would suggest a curve. */
const FEW_POINTS = 10;

export function presentResponse(fields: ResponseFields, model: DynamicModel): View {
  const curve = inRisingOrder(fields);
  const { frequencies, response } = curve;
  const [count, outputs, inputs] = response.shape;
  const bode = bodeFigure([{ ...curve, style: count < FEW_POINTS ? 'points' : 'line' }], model);
  const { channels } = bode;
  const peaks = indices(channels?.length ?? 1).map((channel) => {
    const levels = decibels(response, channel);
    const k = indexOfMaximum(levels);
    return { channel, k, level: levels[k], gain: 10 ** (levels[k] / 20) };
  });
  bode.panels[0].marks = peaks
    .filter(({ k }) => k > 0 && k < count - 1)
    .map(({ channel, k, level }): Mark => ({
      label: `Peak ${formatNumber(level, 3)} dB`,
      x: frequencies[k],
      y: level,
      channel: channels && channel,
    }));
  const top = peaks[indexOfMaximum(peaks.map(({ level }) => level))];
  const names = channels ?? channelNames(model, 1, 1);
  return {
    summary:
      `Over ${counted(count, 'frequency', 'frequencies')} the largest gain is ${formatNumber(top.gain)} (${formatNumber(top.level, 3)} dB), ` +
      `at ${formatFrequency(frequencies[top.k])}${channels ? `, in ${names[top.channel]}` : ''}.`,
    values: [
      { label: 'Largest gain', value: top.gain },
      { label: 'Frequency of the largest gain', value: frequencies[top.k], unit: 'rad/s' },
      ...(fields.factorizations === undefined ? [] : [{ label: 'Solves', value: fields.factorizations }]),
      ...(fields.solvedDirectly ? [{ label: 'Frequencies solved again directly', value: fields.solvedDirectly }] : []),
    ],
    figures: [
      bode,
      nyquistFigure(curve, channels),
      nicholsFigure(curve, channels),
      ...(Math.min(outputs, inputs) > 1 ? [singularValueFigure(curve)] : []),
    ],
    tables: channels
      ? [
          {
            id: 'peaks',
            title: 'Largest gain of each channel',
            columns: [
              { label: 'Channel' },
              { label: 'Frequency', unit: 'rad/s' },
              { label: 'Gain' },
              { label: 'Gain', unit: 'dB' },
            ],
            rows: peaks.map(({ channel, k, gain, level }) => [names[channel], frequencies[k], gain, level]),
          },
        ]
      : [],
  };
}
