import type { Mark, Plot, Series } from '../../figures/view';
import { indices } from '../../linalg/vector';
import { channelValues } from '../../methods/dynamics/frequency/evaluator';
import type { BodeCurve } from './bode';

/** One curve in the complex plane. `channels` names its input-output pairs, if it has several. */
export function nyquistFigure(
  { name, frequencies, response }: BodeCurve,
  channels?: string[],
  marks: Mark[] = [],
): Plot {
  const series = indices(channels?.length ?? 1).map((channel): Series => ({
    name,
    x: channelValues(response.shape, response.re, channel),
    y: channelValues(response.shape, response.im, channel),
    channel: channels && channel,
    parameter: { label: 'Frequency', unit: 'rad/s', values: frequencies },
  }));
  return {
    type: 'plot',
    id: 'nyquist',
    title: 'Nyquist plot',
    caption: 'The response in the complex plane, for positive frequencies.',
    x: { label: 'Real part' },
    panels: [{ y: { label: 'Imaginary part' }, series, marks }],
    channels,
    equalScales: true,
  };
}
