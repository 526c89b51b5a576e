import { findPeaks } from '../../../methods/identification/response-peaks';
import { defineAnalysis } from '../../analysis';
import { channelNamesOf } from '../shared/measured-bode';
import { checkPeaks } from './checks';
import { presentResponses } from './present';
import { results } from './results';

export const analysis = defineAnalysis({
  id: 'measured-response',
  title: 'Measured responses',
  purpose: "Show measured frequency responses, to lay them over a model's.",
  question: 'tests',
  kinds: ['measured-response'],
  keywords: ['FRF', 'frequency response function', 'frd', 'Bode', 'receptance', 'mobility', 'accelerance', 'peak'],
  options: {},
  results,
  help: `The responses as they were measured, in a Bode plot. Compare this result with a model's frequency response to see
both on one plot. Channels are matched by name, and receptance, mobility and accelerance are converted to one another.

A measured phase is known only up to whole turns. In a comparison it is drawn on the turn nearest to the model's.`,
  references: [],
  run(model) {
    const { hasResonance, ...peaks } = findPeaks(model);
    return {
      fields: { channelNames: channelNamesOf(model), ...peaks },
      warnings: hasResonance ? [] : ['No response peaks inside the measured band, so its resolution cannot be judged.'],
    };
  },
  check: (fields, { model }) => checkPeaks(fields, model),
  present: ({ fields }, { model }) => presentResponses(fields, model),
});
