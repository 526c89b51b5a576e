import { disagreementOfNorms, gramianError, peakError } from '../../../methods/dynamics/norms/norm-errors';
import type { SystemGramians } from '../../../methods/dynamics/norms/norms';
import { checkAtMost, type Check } from '../../analysis';
import { checkStability } from '../../shared/stability-check';
import type { NormFields } from './results';

export function checkNorms(fields: NormFields, gramians: SystemGramians): Check[] {
  const { system, balancing } = gramians;
  const peak = checkAtMost(
    'Peak gain',
    peakError(fields, gramians),
    1e-7,
    'The relative difference from the gain that a separate solve gives at the peak frequency; ' +
      'nor may the gain be higher at a resonance.',
  );
  if (!balancing || !fields.stable) return [peak, checkStability(fields.stable, system)];
  // Gramians that solve their equations are themselves the proof of stability.
  return [
    peak,
    checkAtMost(
      'Gramians',
      gramianError(fields, system, balancing),
      1e-10,
      'The relative residual of the two Lyapunov equations, ' +
        'and how far the squares of the Hankel values are from the trace of their product.',
    ),
    checkAtMost(
      'Norms agree',
      disagreementOfNorms(fields, system, balancing),
      1e-5,
      'The H2 norm, found again from the observability Gramian, differs by this share; ' +
        'and the Hankel values must bound the H∞ norm on both sides.',
      'The model is so stiff that its slowest modes have lost digits.',
    ),
  ];
}
