import * as complexMatrix from '../../../linalg/complex-matrix';
import { indexOfMaximum, indices, vectorOf } from '../../../linalg/vector';
import { defineAnalysis } from '../../analysis';
import { checkPeaks } from './checks';
import { presentResponse } from './present';

export interface MeasuredResponseFields {
  channelNames: string[];
  /** For each channel its largest magnitude, and where that is, in rad/s. */
  peakMagnitudes: Float64Array;
  peakFrequencies: Float64Array;
}

export const analysis = defineAnalysis({
  id: 'measured-response',
  title: 'Measured responses',
  purpose: "Show measured frequency responses, to lay them over a model's.",
  question: 'tests',
  kinds: ['measured-response'],
  options: {},
  help: `The responses as they were measured, in a Bode plot. Compare this result with a model's frequency response to see
both on one plot. Channels are matched by name, and receptance, mobility and accelerance are converted to one another.

A measured phase is known only up to whole turns. In a comparison it is drawn on the turn nearest to the model's.`,
  references: [],
  run({ frequencies, responses, channelNames }) {
    const H = complexMatrix.from(responses);
    const magnitudes = indices(H.cols).map((j) => {
      const { re, im } = complexMatrix.column(H, j);
      return re.map((part, k) => Math.hypot(part, im[k]));
    });
    const peaks = magnitudes.map(indexOfMaximum);
    const fields: MeasuredResponseFields = {
      channelNames: channelNames ?? indices(H.cols).map((j) => `Channel ${j + 1}`),
      peakMagnitudes: vectorOf(H.cols, (j) => magnitudes[j][peaks[j]]),
      peakFrequencies: vectorOf(H.cols, (j) => frequencies[peaks[j]]),
    };
    const warnings = peaks.some((peak) => peak > 0 && peak < H.rows - 1)
      ? []
      : ['No response peaks inside the measured band, so its resolution cannot be judged.'];
    return { fields, warnings };
  },
  check: (fields, { model }) => checkPeaks(fields, model),
  present: ({ fields }, { model }) => presentResponse(fields, model),
});
