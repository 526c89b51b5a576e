import { formatFrequency, formatNumber } from '../../../base/format';
import type { Mark, View } from '../../../figures/view';
import { toModel, type System } from '../../../models/system';
import { bodeCurves, type BodeCurve } from '../../shared/bode';
import { toDecibels } from '../../shared/channels';
import { hankelChart } from '../../shared/hankel-chart';
import { singularValueFigure } from '../../shared/singular-values';
import type { NormFields } from './results';

function summarize({ stable, peakGain, peakFrequency, h2 }: NormFields): string {
  const peak = `${formatNumber(peakGain)}, at ${formatFrequency(peakFrequency)}`;
  if (stable) return `The H∞ norm is ${peak}, and the H2 norm is ${formatNumber(h2)}.`;
  return `The model is not stable, so its norms are infinite; its largest gain along the frequency axis (L∞) is ${peak}.`;
}

/** A peak outside the curve's range is marked by its level alone. */
function peakMarks({ peakGain, peakFrequency }: NormFields, { frequencies }: BodeCurve): Mark[] {
  if (!(peakGain > 0 && peakGain < Infinity)) return [];
  const isOnCurve = peakFrequency >= frequencies[0] && peakFrequency <= frequencies[frequencies.length - 1];
  return [
    { label: `Peak ${formatNumber(peakGain)}`, x: isOnCurve ? peakFrequency : undefined, y: toDecibels(peakGain) },
  ];
}

export function presentNorms(fields: NormFields, system: System): View {
  const [curve] = bodeCurves([{ name: 'Gain', model: toModel(system) }]);
  const figures = [singularValueFigure(curve, peakMarks(fields, curve))];
  if (fields.hankelSingularValues?.[0]) figures.push(hankelChart(fields.hankelSingularValues));
  return {
    summary: summarize(fields),
    values: [
      { label: 'H∞ norm', value: fields.hInfinity },
      { label: 'H2 norm', value: fields.h2 },
      { label: 'Peak gain (L∞)', value: toDecibels(fields.peakGain), unit: 'dB' },
      { label: 'Peak frequency', value: fields.peakFrequency, unit: 'rad/s' },
    ],
    figures,
    tables: [],
  };
}
