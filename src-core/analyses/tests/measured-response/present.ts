import { formatFrequency } from '../../../base/format';
import type { Table, View } from '../../../figures/view';
import { indexOfMaximum } from '../../../linalg/vector';
import type { MeasuredResponseModel } from '../../../models/measured-response';
import { summarizeModel } from '../../../models/model';
import { measuredBode } from '../shared/measured-bode';
import type { MeasuredResponseFields } from './results';

export function presentResponses(fields: MeasuredResponseFields, model: MeasuredResponseModel): View {
  const { channelNames, peakMagnitudes, peakFrequencies } = fields;
  const highest = peakFrequencies[indexOfMaximum(peakMagnitudes)];
  const quantity = model.quantity ?? 'magnitude';
  const peakTable: Table = {
    id: 'peaks',
    title: 'The highest peak of each channel',
    columns: [{ label: 'Channel' }, { label: 'Frequency', unit: 'rad/s' }, { label: `Peak ${quantity}` }],
    rows: channelNames.map((name, j) => [name, peakFrequencies[j], peakMagnitudes[j]]),
  };
  return {
    summary: `${summarizeModel(model)}; the highest peak is at ${formatFrequency(highest)}.`,
    values: [
      { label: 'From', value: model.frequencies[0], unit: 'rad/s' },
      { label: 'To', value: model.frequencies.at(-1)!, unit: 'rad/s' },
    ],
    figures: [measuredBode(model, fields)],
    tables: [peakTable],
  };
}
