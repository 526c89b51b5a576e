import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import { LARGE_ORDER } from '../../../base/limits';
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { DYNAMIC_KINDS, sampleTimeOf, type DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { requireHeldCoordinates } from '../../../methods/dynamics/modes/complex-modes';
import { denseModes, matrixOrder } from '../../../methods/dynamics/modes/dense';
import { growingPoles, selectLowest } from '../../../methods/dynamics/modes/mode-set';
import { shiftInvertModes } from '../../../methods/dynamics/modes/shift-invert';
import { describePole } from '../../../methods/dynamics/roots/describe-pole';
import { dampingRatio, naturalFrequency } from '../../../methods/dynamics/roots/poles';
import { defineAnalysis, type Result } from '../../analysis';
import { checkModes } from './checks';
import { options, type ModesOptions } from './options';
import { presentModes } from './present';
import { results, type ModesFields } from './results';

const isLarge = (model: DynamicModel): boolean => matrixOrder(model) > LARGE_ORDER;

function chooseMethod(model: DynamicModel, { method, count }: ModesOptions): ModesFields['method'] {
  if (method !== 'auto') return method;
  return count !== undefined && isLarge(model) ? 'shift-invert' : 'dense';
}

function modeWarnings(poles: Complex[], count?: number, dt?: number): string[] {
  const warnings: string[] = [];
  const growing = growingPoles(poles, dt);
  if (growing.length > 0) {
    const first = describePole(growing[0], dt);
    warnings.push(
      `The model is unstable: it has ${counted(growing.length, 'growing mode')}, the first being ${first}.`,
    );
  }
  if (count !== undefined && poles.length < count) {
    warnings.push(`The model has only ${counted(poles.length, 'mode')}, fewer than the ${count} asked for.`);
  }
  return warnings;
}

function run(model: DynamicModel, settings: ModesOptions, context: Context): Result<ModesFields> {
  const { count } = settings;
  const method = chooseMethod(model, settings);
  const dt = sampleTimeOf(model);
  const isStructure = model.kind === 'second-order';
  if (isStructure) requireHeldCoordinates(model);
  if (method === 'shift-invert' && count === undefined && isLarge(model)) {
    refuseOption('count', 'The method shift-invert needs a count of lowest modes for a model this large.');
  }

  const found = method === 'dense' ? denseModes(model) : shiftInvertModes(model, count ?? 2 * LARGE_ORDER, context);
  const { poles, shapes, normal, census } = selectLowest(found, dt, count);
  const normalization = normal ? 'mass' : 'length';
  return {
    fields: {
      method,
      poles,
      naturalFrequencies: Float64Array.from(poles, (pole) => naturalFrequency(pole, dt)),
      dampingRatios: Float64Array.from(poles, (pole) => dampingRatio(pole, dt)),
      shapes,
      normalization: shapes && normalization,
      census,
      rigidBodyModes: isStructure ? poles.filter((pole) => complex.abs(pole) === 0).length : undefined,
    },
    warnings: modeWarnings(poles, count, dt),
  };
}

export const analysis = defineAnalysis({
  id: 'modes',
  title: 'Modes',
  purpose: 'Natural frequencies, damping and mode shapes.',
  question: 'behaviour',
  kinds: DYNAMIC_KINDS,
  keywords: ['eig', 'eigs', 'polyeig', 'damp', 'eigenvalues', 'modal analysis', 'resonance', 'normal modes', 'Lanczos'],
  options,
  results,
  help: `A conjugate pair of poles $s$ is one mode, with natural frequency $|s|$ and damping ratio $-\\mathrm{Re}\\,s/|s|$; a real pole is one too. A sampled model's poles are read through $s = \\log(z)/\\Delta t$.

An undamped symmetric structure has real shapes with $\\Phi^T M \\Phi = I$. All other shapes have length 1. A rigid-body mode is listed once, with a pole of exactly 0. A repeated pole that rounding has scattered is put together again. Coordinates without mass are allowed: they follow the others.

- **dense** finds every mode, and suits models of up to a few thousand states.
- **shift-invert** finds the lowest modes of a large sparse model. For a symmetric one, a count of negative pivots confirms that none was missed.`,
  references: [
    'F. Tisseur and K. Meerbergen, "The quadratic eigenvalue problem", 2001.',
    {
      citation:
        'R. Grimes, J. Lewis and H. Simon, "A shifted block Lanczos algorithm for solving sparse symmetric generalized eigenproblems", 1994.',
      methods: ['shift-invert'],
    },
  ],
  suggest: (model) => (isLarge(model) ? { count: 20 } : {}),
  run,
  check: (fields, { model, options }) => checkModes(fields, model, options.count),
  present: ({ fields }, { model }) => presentModes(fields, model),
  modes: (fields) => fields,
});
