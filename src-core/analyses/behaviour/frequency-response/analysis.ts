import type { Context } from '../../../base/context';
import { formatFrequency } from '../../../base/format';
import { keptWith } from '../../../base/lazy';
import { LARGE_ORDER } from '../../../base/limits';
import { maximum } from '../../../linalg/vector';
import { DYNAMIC_KINDS, sizesOf, type DynamicModel } from '../../../methods/dynamics/dynamic-model';
import {
  frequencyResponse,
  plantForResponse,
  roughTopFrequency,
} from '../../../methods/dynamics/frequency/frequency-response';
import { MAX_GRID_POINTS } from '../../../methods/dynamics/frequency/grid';
import type { RationalPlant } from '../../../methods/dynamics/plant/rational-plant';
import { requireSignals } from '../../../models/system';
import { defineAnalysis, type Result } from '../../analysis';
import { checkResponse } from './checks';
import { options, validate, type FrequencyResponseOptions } from './options';
import { presentResponse } from './present';
import { results, type ResponseFields } from './results';

/** The run and its check share one plant, and with it a large model's separate solves. */
const plantOf = keptWith((settings: FrequencyResponseOptions, model: DynamicModel) =>
  plantForResponse(model, settings),
);

function gridWarnings({ isLarge }: RationalPlant, isResolved: boolean): string[] {
  const warnings: string[] = [];
  if (isLarge) {
    warnings.push(
      "A large model's poles are not sought, so the grid was only refined by halving. It can miss a narrow peak.",
    );
  }
  if (!isResolved) {
    warnings.push(`The ${MAX_GRID_POINTS} points of the grid did not meet every peak within 0.1 dB. Narrow the range.`);
  }
  return warnings;
}

function responseWarnings(plant: RationalPlant, fields: ResponseFields, settings: FrequencyResponseOptions): string[] {
  const { dt, isLarge } = plant;
  const warnings: string[] = [];
  // Exported files carry the warnings, but not the checks.
  const check = checkResponse(plant, fields, settings);
  if (check.verdict === 'warn') warnings.push(`The response is not accurate everywhere. ${check.sentence}`);
  if (isLarge) {
    warnings.push("A large model's phase is followed along the grid, and a coarse grid can lose whole turns.");
  }
  if (dt && maximum(fields.frequencies) * dt > Math.PI * (1 + 1e-12)) {
    warnings.push(`Above the Nyquist frequency, ${formatFrequency(Math.PI / dt)}, the response only repeats itself.`);
  }
  return warnings;
}

function run(model: DynamicModel, settings: FrequencyResponseOptions, context: Context): Result<ResponseFields> {
  validate(settings);
  const plant = plantOf(settings, model);
  requireSignals(plant.outputs, plant.inputs);
  const { isResolved, condition, solvedDirectly, ...curve } = frequencyResponse(plant, settings, context);
  const fields: ResponseFields = { ...curve, phaseBranch: plant.isLarge ? 'grid' : 'model', condition, solvedDirectly };
  const aboutGrid = isResolved === undefined ? [] : gridWarnings(plant, isResolved);
  return { fields, warnings: [...aboutGrid, ...responseWarnings(plant, fields, settings)] };
}

/** A large model needs a range: the four decades below the top of its spectrum. */
function suggest(model: DynamicModel): Partial<FrequencyResponseOptions> {
  if (model.kind === 'transfer-function' || sizesOf(model).states <= LARGE_ORDER) return {};
  const top = roughTopFrequency(model);
  const to = top > 0 && top < Infinity ? 10 ** Math.floor(Math.log10(top)) : 1000;
  return { range: [to / 1e4, to], count: 200 };
}

export const analysis = defineAnalysis({
  id: 'frequency-response',
  title: 'Frequency response',
  purpose: 'Bode, Nyquist, Nichols and singular-value plots.',
  question: 'behaviour',
  kinds: DYNAMIC_KINDS,
  keywords: ['bode', 'nyquist', 'nichols', 'sigma', 'freqresp', 'FRF', 'transfer function', 'receptance', 'harmonic'],
  options,
  frequencyRange: { option: 'range', unless: 'frequencies' },
  results,
  help: `Evaluates $G(j\\omega) = C (j\\omega E - A)^{-1} B + D$, with $e^{j\\omega \\Delta t}$ for $j\\omega$ in a sampled model. The automatic grid meets every peak within 0.1 dB, and for one channel every notch too.

The phase starts at the low-frequency asymptote (0° or -180° by the sign of the gain, and -90° for each integrator) and is followed by the model's poles and zeros, so it does not depend on which frequencies you ask for. Only in a large model is it followed along the grid.

- **direct** solves at each frequency. It keeps sparse models sparse, takes a singular $E$ or $M$, and stays accurate where the response is tiny.
- **modal** is the quickest on long grids. It loses as many digits as its eigenvectors' condition has, and refuses a defective model.
- **hessenberg** is safe for any dense model.
- **interpolation** draws a very fine grid from a few solves a band, with nearby poles cancelled. It pays when solves are dear, as in a large sparse model.`,
  references: [
    {
      citation:
        'C. Kenney, S. Stubberud and A. Laub, "A rational interpolation method to compute frequency response", 1993.',
      methods: ['interpolation'],
    },
    { citation: 'A. Laub, "Efficient multivariable frequency response computations", 1981.', methods: ['hessenberg'] },
  ],
  suggest,
  run,
  check: (fields, { model, options }) => [checkResponse(plantOf(options, model), fields, options)],
  present: ({ fields }, { model }) => presentResponse(fields, model),
});
