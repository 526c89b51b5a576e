import { formatNumber } from '../../../base/format';
import type { Mark, Plot, Table, View } from '../../../figures/view';
import type { Tensor } from '../../../linalg/types';
import { indexOfMaximum, indices, maximum } from '../../../linalg/vector';
import type { FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import type { StepInfo } from '../../../methods/dynamics/time/step-events';
import { channelNames, outputName } from '../../../models/labels';
import { figureChannels, MAX_CHANNELS } from '../../shared/channels';
import { commonUnit, timeFigure, type TimeCurve } from '../../shared/time-figure';
import type { TimeResponseOptions } from './options';
import type { TimeFields } from './results';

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

/**
 * The names for the channel picker: input-output pairs from rest, and otherwise outputs. None for a
 * single one.
 */
function channelsOf({ shape }: Tensor, model: FirstOrderModel): string[] | undefined {
  const [, outputs, inputs] = shape;
  if (inputs !== undefined) return figureChannels(model, outputs, inputs);
  if (outputs <= 1) return undefined;
  return indices(Math.min(outputs, MAX_CHANNELS)).map((i) => outputName(model, i));
}

function responseFigure(
  { times, outputs, stepInfo = [] }: TimeFields,
  signal: TimeResponseOptions['signal'],
  model: FirstOrderModel,
): Plot {
  const channels = channelsOf(outputs, model);
  const curve: TimeCurve = { name: 'Response', times, outputs, style: model.dt ? 'steps' : 'line' };
  const figure = timeFigure(signal, TITLES[signal], [curve], channels, commonUnit(model.outputUnits));
  const end = times[times.length - 1];
  const shown = stepInfo.flat().slice(0, MAX_CHANNELS);
  figure.panels[0].marks = shown.flatMap((info, k) => (info ? stepMarks(info, end, channels && k) : []));
  return figure;
}

type Headline = Pick<View, 'summary' | 'values'>;

function stepHeadline(info: StepInfo): Headline {
  const { finalValue, riseTime, settlingTime, overshoot } = info;
  const amount = overshoot > 0 ? `${formatNumber(overshoot, 3)} %` : 'no';
  return {
    summary:
      `The response rises in ${formatNumber(riseTime, 3)} s and settles at ${formatNumber(finalValue)} ` +
      `after ${formatNumber(settlingTime, 3)} s, with ${amount} overshoot.`,
    values: FIGURES.map(({ label, field, unit }) => ({ label, value: info[field], unit })),
  };
}

function peakHeadline({ times, outputs }: TimeFields, returnsToZero: boolean): Headline {
  const at = indexOfMaximum(outputs.data.map(Math.abs));
  const peak = outputs.data[at];
  const channels = outputs.data.length / times.length;
  const time = times[Math.floor(at / channels)];
  const ending = returnsToZero ? '; the response returns to zero' : '';
  return {
    summary: `The largest output is ${formatNumber(peak)}, at ${formatNumber(time)} s${ending}.`,
    values: [
      { label: 'Largest output', value: peak },
      { label: 'Time of the largest output', value: time, unit: 's' },
    ],
  };
}

function summarizeWorst(infos: StepInfo[]): string {
  const settling = formatNumber(maximum(infos.map(({ settlingTime }) => settlingTime)), 3);
  const overshoot = formatNumber(maximum(infos.map((info) => info.overshoot)), 3);
  return `The slowest channel settles after ${settling} s, and the largest overshoot is ${overshoot} %.`;
}

export function presentTime(
  fields: TimeFields,
  settles: boolean,
  signal: TimeResponseOptions['signal'],
  model: FirstOrderModel,
): View {
  const figures = [responseFigure(fields, signal, model)];
  const infos = fields.stepInfo?.flat() ?? [];
  const known = infos.filter((info) => info !== null);
  if (known.length === 0) return { ...peakHeadline(fields, signal === 'step' && settles), figures, tables: [] };
  if (infos.length === 1) return { ...stepHeadline(known[0]), figures, tables: [] };
  const [, outputs, inputs] = fields.outputs.shape;
  const tables = [stepTable(infos, channelNames(model, outputs, inputs))];
  return { ...peakHeadline(fields, false), summary: summarizeWorst(known), figures, tables };
}
