import { formatNumber } from '../../../base/format';
import type { KeyValue, Mark, Table, View } from '../../../figures/view';
import { indexOfMaximum, indices, maximum } from '../../../linalg/vector';
import type { FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import type { StepInfo } from '../../../methods/dynamics/time/step-info';
import { channelNames, outputName } from '../../../models/labels';
import { figureChannels, MAX_CHANNELS } from '../../shared/bode';
import { commonUnit, timeFigure } from '../../shared/time-figure';
import type { Signal, TimeFields } from './analysis';

const TITLES = {
  step: 'Step response',
  impulse: 'Impulse response',
  initial: 'Response from an initial state',
  input: 'Response to the input',
};

function stepMarks({ finalValue, overshoot, peakTime, settlingTime }: StepInfo, end: number, channel?: number): Mark[] {
  const marks: Mark[] = [{ label: `Final value ${formatNumber(finalValue)}`, y: finalValue, channel }];
  if (peakTime !== null && peakTime <= end) {
    marks.push({
      label: `Overshoot ${formatNumber(overshoot, 3)} %`,
      x: peakTime,
      y: finalValue * (1 + overshoot / 100),
      fromY: finalValue,
      channel,
    });
  }
  if (settlingTime > 0 && settlingTime <= end)
    marks.push({ label: `Settled at ${formatNumber(settlingTime, 3)} s`, x: settlingTime, channel });
  return marks;
}

const FIGURES: { label: string; field: keyof StepInfo; unit?: string }[] = [
  { label: 'Final value', field: 'finalValue' },
  { label: 'Rise time', field: 'riseTime', unit: 's' },
  { label: 'Settling time', field: 'settlingTime', unit: 's' },
  { label: 'Overshoot', field: 'overshoot', unit: '%' },
  { label: 'Peak time', field: 'peakTime', unit: 's' },
  { label: 'Undershoot', field: 'undershoot', unit: '%' },
];

function stepTable(infos: (StepInfo | null)[], names: string[]): Table {
  return {
    id: 'step-figures',
    title: 'Step figures',
    columns: [{ label: 'Channel' }, ...FIGURES.map(({ label, unit }) => ({ label, unit }))],
    rows: infos.map((info, k) => [names[k], ...FIGURES.map(({ field }) => info?.[field] ?? null)]),
    note: infos.includes(null) ? 'A channel whose final value is 0 has no step figures.' : undefined,
  };
}

export function presentTime(
  { times, outputs, stepInfo }: TimeFields,
  settles: boolean,
  signal: Signal,
  model: FirstOrderModel,
): View {
  const [, p, m] = outputs.shape;
  const channels =
    m === undefined
      ? p > 1
        ? indices(Math.min(p, MAX_CHANNELS)).map((i) => outputName(model, i))
        : undefined
      : figureChannels(model, p, m);
  const figure = timeFigure(
    signal,
    TITLES[signal],
    [{ name: 'Response', times, outputs, style: model.dt ? 'steps' : 'line' }],
    channels,
    commonUnit(model.outputUnits),
  );
  const at = indexOfMaximum(outputs.data.map(Math.abs));
  const peak = outputs.data[at];
  const peakTime = times[Math.floor(at / (p * (m ?? 1)))];
  const infos = stepInfo?.flat() ?? [];
  const known = infos.filter((info) => info !== null);
  figure.panels[0].marks = infos
    .slice(0, MAX_CHANNELS)
    .flatMap((info, k) => (info ? stepMarks(info, times[times.length - 1], channels && k) : []));
  let summary = `The largest output is ${formatNumber(peak)}, at ${formatNumber(peakTime)} s${signal === 'step' && settles && known.length === 0 ? '; the response returns to zero' : ''}.`;
  let values: KeyValue[] = [
    { label: 'Largest output', value: peak },
    { label: 'Time of the largest output', value: peakTime, unit: 's' },
  ];
  if (infos.length === 1 && known.length === 1) {
    const [{ finalValue, riseTime, settlingTime, overshoot }] = known;
    summary = `The response rises in ${formatNumber(riseTime, 3)} s and settles at ${formatNumber(finalValue)} after ${formatNumber(settlingTime, 3)} s, with ${overshoot > 0 ? `${formatNumber(overshoot, 3)} %` : 'no'} overshoot.`;
    values = FIGURES.map(({ label, field, unit }) => ({ label, value: known[0][field], unit }));
  } else if (known.length > 0) {
    const worst = (field: 'settlingTime' | 'overshoot'): string =>
      formatNumber(maximum(known.map((info) => info[field])), 3);
    summary = `The slowest channel settles after ${worst('settlingTime')} s, and the largest overshoot is ${worst('overshoot')} %.`;
  }
  return {
    summary,
    values,
    figures: [figure],
    tables: infos.length > 1 && known.length > 0 ? [stepTable(infos, channelNames(model, p, m))] : [],
  };
}
