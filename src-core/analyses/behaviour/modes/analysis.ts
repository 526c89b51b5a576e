import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import { LARGE_ORDER } from '../../../base/limits';
import * as complex from '../../../linalg/complex';
import type { Dense } from '../../../linalg/complex-matrix';
import type { Complex } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { DYNAMIC_KINDS, type DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { requireHeldCoordinates } from '../../../methods/dynamics/modes/complex-modes';
import { denseModes, rowsOf } from '../../../methods/dynamics/modes/dense';
import { lowestModes, type Census } from '../../../methods/dynamics/modes/mode-set';
import { shiftInvertModes } from '../../../methods/dynamics/modes/shift-invert';
import { describePole } from '../../../methods/dynamics/roots/describe-pole';
import { dampingRatio, instability, naturalFrequency } from '../../../methods/dynamics/roots/poles';
import { methodChoice } from '../../../values/schemas';
import { defineAnalysis, type Result } from '../../analysis';
import { checkModes } from './checks';
import { checkCompleteness, checkSensitivity } from './completeness';
import { presentModes } from './present';

export interface ModesFields {
  method: 'dense' | 'shift-invert';
  poles: Complex[];
  naturalFrequencies: Float64Array;
  dampingRatios: Float64Array;
  shapes?: Dense;
  /** Of the shapes: Φ'MΦ = I, or each of length 1. */
  normalization?: 'mass' | 'length';
  rigidBodyModes?: number;
  census?: Census;
}

const sampleTimeOf = (model: DynamicModel): number | undefined =>
  model.kind === 'second-order' ? undefined : model.dt;

function growthWarnings(poles: Complex[], dt?: number): string[] {
  // Rounding splits a double pole on the boundary by about √eps.
  const noise = 1e-7 * (dt ? 1 : maximum(poles.map(complex.abs)));
  const growing = poles.filter(
    (pole) =>
      instability(pole, dt) >
      (complex.distance(pole, complex.of(dt ? 1 : 0)) > noise ? 1e-8 * complex.abs(pole) : noise),
  );
  if (growing.length === 0) return [];
  return [
    `The model is unstable: it has ${counted(growing.length, 'growing mode')}, the first being ${describePole(growing[0], dt)}.`,
  ];
}

export const analysis = defineAnalysis({
  id: 'modes',
  title: 'Modes',
  purpose: 'Natural frequencies, damping and mode shapes.',
  question: 'behaviour',
  kinds: DYNAMIC_KINDS,
  options: {
    count: z
      .number()
      .int()
      .positive()
      .optional()
      .meta({ label: 'Number of modes', help: 'How many of the lowest modes to find. Leave empty for all.' }),
    method: methodChoice(
      `shift-invert when a count is given and the model has over ${LARGE_ORDER} rows; otherwise dense.`,
      {
        dense: 'Every mode, by the QR or QZ algorithm.',
        'shift-invert': 'The lowest modes of a large model, which stays sparse.',
      },
    ),
  },
  help: `A conjugate pair of poles $s$ is one mode, with natural frequency $|s|$ and damping ratio $-\\mathrm{Re}\\,s/|s|$; a real pole is one too. A sampled model's poles are read through $s = \\log(z)/\\Delta t$.

An undamped symmetric structure has real shapes with $\\Phi^T M \\Phi = I$. All other shapes have length 1. A rigid-body mode is listed once, with a pole of exactly 0. A repeated pole that rounding has scattered is put together again. Coordinates without mass are allowed: they follow the others.

- **dense** finds every mode, and suits models of up to a few thousand states.
- **shift-invert** finds the lowest modes of a large sparse model. For a symmetric one, a count of negative pivots confirms that none was missed.`,
  references: [
    'F. Tisseur and K. Meerbergen, "The quadratic eigenvalue problem", 2001.',
    'R. Grimes, J. Lewis and H. Simon, "A shifted block Lanczos algorithm for solving sparse symmetric generalized eigenproblems", 1994.',
  ],
  suggest: (model) => (rowsOf(model) > LARGE_ORDER ? { count: 20 } : {}),
  run(model, { count, method: asked }, context): Result<ModesFields> {
    const method =
      asked !== 'auto' ? asked : count !== undefined && rowsOf(model) > LARGE_ORDER ? 'shift-invert' : 'dense';
    const dt = sampleTimeOf(model);
    if (model.kind === 'second-order') requireHeldCoordinates(model);
    if (method === 'shift-invert' && count === undefined && rowsOf(model) > LARGE_ORDER)
      refuseOption('count', 'The method shift-invert needs a count of lowest modes for a model this large.');
    const found = method === 'dense' ? denseModes(model) : shiftInvertModes(model, count ?? 2 * LARGE_ORDER, context);
    const set = lowestModes(found, dt, count);
    const { poles, shapes } = set;
    const warnings = [...(set.warnings ?? []), ...growthWarnings(poles, dt)];
    if (count !== undefined && poles.length < count)
      warnings.push(`The model has only ${counted(poles.length, 'mode')}, fewer than the ${count} asked for.`);
    return {
      fields: {
        method,
        poles,
        naturalFrequencies: Float64Array.from(poles, (pole) => naturalFrequency(pole, dt)),
        dampingRatios: Float64Array.from(poles, (pole) => dampingRatio(pole, dt)),
        shapes,
        normalization: shapes && (set.normal ? 'mass' : 'length'),
        census: set.census,
        rigidBodyModes:
          model.kind === 'second-order' ? poles.filter((pole) => complex.abs(pole) === 0).length : undefined,
      },
      warnings,
    };
  },
  check: (fields, { model, options }) => [
    ...checkModes(model, fields, sampleTimeOf(model)),
    ...checkCompleteness(model, fields, options.count, sampleTimeOf(model)),
    ...checkSensitivity(model, fields, sampleTimeOf(model)),
  ],
  present: ({ fields }, { model }) => presentModes(fields, model),
});
