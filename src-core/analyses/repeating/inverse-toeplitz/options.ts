import * as z from 'zod';
import { refuse } from '../../../base/errors';
import { toDense } from '../../../linalg/sparse/matrix';
import type { ToeplitzStart } from '../../../methods/inverse/toeplitz/plain';
import { readRealMatrix, requireVector } from '../../../values/read-matrix';
import { methodChoice, valueSchema } from '../../../values/schemas';
import { toleranceOption } from '../shared/inverse-toeplitz/declarations';

const CONTINUING = { advanced: true, when: { method: ['auto', 'continuation'] } };

function numbersIn(text: string): number[] {
  const words = text.split(/[\s,;[\]]+/).filter(Boolean);
  return words.map(Number);
}

function readStart(value: unknown): ToeplitzStart {
  if (value === 'trench' || value === 'laurie') return value;
  const numbers = typeof value === 'string' ? numbersIn(value) : value;
  if (Array.isArray(numbers) && numbers.includes(NaN)) {
    refuse('invalid-study', 'should be trench, laurie, or the numbers of a first column');
  }
  return toDense(requireVector(readRealMatrix(numbers))).data;
}

export const inverseToeplitzOptions = {
  method: methodChoice('Continuation; failing that, local ordering from many starts.', {
    continuation: 'Needs no start: moves the targets there gradually.',
    cayley: 'From a near start; turns the old eigenvectors. No repeated value within a parity.',
    'local-ordering': 'From a near start; keeps the parities.',
    'global-ordering': 'From a near start; parities may change.',
    'isospectral-flow': 'Integrates a flow, then polishes. Slow; parities may change.',
  }),
  start: valueSchema('formula', readStart)
    .prefault('trench')
    .meta({ label: 'Start', help: 'trench, laurie, or a first column.', advanced: true }),
  tolerance: toleranceOption,
  maxIterations: z.number().int().positive().default(100).meta({
    label: 'Most steps',
    help: 'For the three lifts and the polish of the flow.',
    advanced: true,
  }),
  rho: z
    .number()
    .min(0)
    .lt(1)
    .optional()
    .meta({
      label: 'First ρ',
      help: 'The share of the way that each goal leaves: 0, or under auto 0.1.',
      ...CONTINUING,
    }),
  rhoStep: z
    .number()
    .min(0.001)
    .max(1)
    .default(0.1)
    .meta({ label: 'Step of ρ', help: 'Added after each failure.', ...CONTINUING }),
  alpha: z
    .number()
    .positive()
    .lt(1)
    .default(0.1)
    .meta({
      label: 'α',
      help: 'How closely a goal is met, as a share of the error.',
      ...CONTINUING,
    }),
  switchTolerance: z
    .number()
    .positive()
    .default(1e-4)
    .meta({
      label: 'Switch at',
      help: 'Below this error the targets themselves are the goal.',
      ...CONTINUING,
    }),
};
