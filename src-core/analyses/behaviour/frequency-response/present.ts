import { counted, formatFrequency, formatNumber } from '../../../base/format';
import type { Plot, Table, View } from '../../../figures/view';
import { indexOfMaximum, indices, sortedIndices } from '../../../linalg/vector';
import type { DynamicModel } from '../../../methods/dynamics/dynamic-model';
import type { ResponseCurve } from '../../../methods/dynamics/frequency/curves';
import { channelValues } from '../../../methods/dynamics/frequency/evaluator';
import { bodeFigure } from '../../shared/bode';
import { channelDecibels } from '../../shared/channels';
import { valueIfGiven } from '../../shared/key-values';
import { nyquistFigure } from '../../shared/nyquist';
import { singularValueFigure } from '../../shared/singular-values';
import type { ResponseFields } from './results';

/** Fewer points than this are drawn as points, since lines between them would suggest a curve. */
const FEW_POINTS = 10;

type NamedCurve = ResponseCurve & { name: string };

interface ChannelPeak {
  channel: number;
  frequency: number;
  gain: number;
  decibels: number;
  /** False at an end of the grid, where the gain may go on rising. */
  isInside: boolean;
}

function inRisingOrder({ frequencies, response, phase }: ResponseFields): NamedCurve {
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

function peakOf({ frequencies, response }: ResponseCurve, channel: number): ChannelPeak {
  const levels = channelDecibels(response, channel);
  const k = indexOfMaximum(levels);
  const isInside = k > 0 && k < levels.length - 1;
  return { channel, frequency: frequencies[k], gain: 10 ** (levels[k] / 20), decibels: levels[k], isInside };
}

function nicholsFigure({ name, frequencies, response, phase }: NamedCurve, channels?: string[]): Plot {
  const series = indices(channels?.length ?? 1).map((channel) => ({
    name,
    x: channelValues(phase.shape, phase.data, channel),
    y: channelDecibels(response, channel),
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

function peakTable(peaks: ChannelPeak[], channels: string[]): Table {
  return {
    id: 'peaks',
    title: 'Largest gain of each channel',
    columns: [
      { label: 'Channel' },
      { label: 'Frequency', unit: 'rad/s' },
      { label: 'Gain' },
      { label: 'Gain', unit: 'dB' },
    ],
    rows: peaks.map(({ channel, frequency, gain, decibels }) => [channels[channel], frequency, gain, decibels]),
  };
}

export function presentResponse(fields: ResponseFields, model: DynamicModel): View {
  const curve = inRisingOrder(fields);
  const [count, outputs, inputs] = curve.response.shape;
  const bode = bodeFigure([{ ...curve, style: count < FEW_POINTS ? 'points' : 'line' }], model);
  const { channels } = bode;
  const peaks = indices(channels?.length ?? 1).map((channel) => peakOf(curve, channel));
  bode.panels[0].marks = peaks
    .filter(({ isInside }) => isInside)
    .map(({ channel, frequency, decibels }) => ({
      label: `Peak ${formatNumber(decibels, 3)} dB`,
      x: frequency,
      y: decibels,
      channel: channels && channel,
    }));

  const figures = [bode, nyquistFigure(curve, channels), nicholsFigure(curve, channels)];
  if (Math.min(outputs, inputs) > 1) figures.push(singularValueFigure(curve));

  const top = peaks[indexOfMaximum(peaks.map(({ decibels }) => decibels))];
  const gain = `${formatNumber(top.gain)} (${formatNumber(top.decibels, 3)} dB)`;
  const place = formatFrequency(top.frequency) + (channels ? `, in ${channels[top.channel]}` : '');
  return {
    summary: `Over ${counted(count, 'frequency', 'frequencies')} the largest gain is ${gain}, at ${place}.`,
    values: [
      { label: 'Largest gain', value: top.gain },
      { label: 'Frequency of the largest gain', value: top.frequency, unit: 'rad/s' },
      ...valueIfGiven('Solves', fields.factorizations),
      ...valueIfGiven('Frequencies solved again directly', fields.solvedDirectly || undefined),
    ],
    figures,
    tables: channels ? [peakTable(peaks, channels)] : [],
  };
}
