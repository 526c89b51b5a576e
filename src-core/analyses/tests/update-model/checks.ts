/** The evidence for an update: that the frequencies are those of the stated parameters, and how well they meet the test. */
import { column, matrixOf, scaleSides } from '../../../linalg/matrix';
import { applyToVector, combination, normOf } from '../../../linalg/operations';
import type { RealMatrix } from '../../../linalg/types';
import { dot, indexOfMaximum, indices, maxAbs, norm, sum } from '../../../linalg/vector';
import { MAX_UNLIKENESS } from '../../../methods/identification/assurance';
import { unitJacobian, unlikenessOf } from '../../../methods/identification/updating/evidence';
import { stiffnessAt } from '../../../methods/identification/updating/frequencies';
import type { UpdateProblem } from '../../../methods/identification/updating/problem';
import { MAX_ERROR } from '../../../methods/identification/updating/restarts';
import { checkAtMost, type Check } from '../../analysis';
import { rankMismatch } from '../../shared/identification/conditioning';
import { checkOrthonormal } from '../../shared/orthonormality';
import { checkStated, mismatch } from '../../shared/stated-figures';
import {
  checkModeResiduals,
  countingMargin,
  FREQUENCY_PRECISION,
  modeEvidence,
  negativeInertia,
  type ModeEvidence,
} from '../shared/identification/mode-checks';
import type { UpdateFields } from './present';

/** Up to so many coordinates times modes, each frequency is counted; above, only the highest. */
const MAX_TO_COUNT_ALL = 2000;
/** Above the rounding of a stiff model's strain energies, and below any slip in a formula. */
const ALGEBRA = 1e-6;

/** The frequencies, at the start and at the end, that are not those of the modes that they stand for. */
function countMisplaced(fields: UpdateFields, problem: UpdateProblem, evidence: ModeEvidence[]): number {
  const { family, modes, start } = problem;
  const tested = family.order * modes.length <= MAX_TO_COUNT_ALL ? indices(modes.length) : [indexOfMaximum(modes)];
  const misplacedAt = (parameters: Float64Array, frequencies: Float64Array): number => {
    if (frequencies.length !== modes.length) return modes.length;
    const below = (level: number): number => negativeInertia(family, [-level, 1, ...parameters]);
    return tested.filter((k) => {
      const omega = frequencies[k];
      const margin = countingMargin(omega, evidence[k]);
      return !(omega > 0) || below(omega ** 2 - margin) > modes[k] || below(omega ** 2 + margin) <= modes[k];
    }).length;
  };
  return misplacedAt(fields.parameters, fields.frequencies) + misplacedAt(start, fields.initialFrequencies);
}

function checkFigures(fields: UpdateFields, problem: UpdateProblem, K: RealMatrix): Check {
  const { parameters, frequencies, shapes } = fields;
  const { parts, measured, lower, upper, scales } = problem;
  const sensitivity = matrixOf(frequencies.length, parts.length, (i, j) => {
    const shape = column(shapes, i);
    return dot(shape, applyToVector(parts[j], shape)) / (2 * frequencies[i]);
  });
  const inverses = frequencies.map((omega) => 1 / omega);
  const [stated, recomputed] = [fields.sensitivity, sensitivity].map((S) => scaleSides(inverses, S, scales).data);
  const misfit = norm(frequencies.map((omega, i) => (omega - measured[i]) / measured[i]));
  const atBound = indices(parts.length).filter((j) => !(parameters[j] > lower[j] && parameters[j] < upper[j]));
  const mismatches = {
    parameters: sum(parameters.map((value, j) => Number(value < lower[j] || value > upper[j]))),
    K: normOf(combination([1, fields.K], [-1, K])) / normOf(K),
    modes: mismatch(fields.modes, problem.modes, 1),
    measuredFrequencies: mismatch(fields.measuredFrequencies, measured),
    objective: mismatch([Math.sqrt(2 * fields.objective)], [misfit], misfit + ALGEBRA),
    sensitivity: mismatch(stated, recomputed, Math.max(1, maxAbs(recomputed))),
    rank: rankMismatch(fields.rank, unitJacobian(fields.sensitivity, measured, scales)),
    atBound: mismatch(fields.atBound, atBound, 1),
  };
  return checkStated(mismatches, ALGEBRA, 'the parameters and the shapes');
}

/** Without measurements, no check speaks of a test. */
export function checkUpdate(fields: UpdateFields, problem: UpdateProblem): Check[] {
  const { parameters, frequencies, shapes } = fields;
  const { model, parts, measured, correlation } = problem;
  if (frequencies.length !== measured.length || parameters.length !== parts.length)
    return [checkStated({ frequencies: Infinity, parameters: Infinity }, ALGEBRA, 'the study')];
  const K = stiffnessAt(model.K, parts, parameters);
  const evidence = modeEvidence(K, model.M, frequencies, shapes);
  const checks = [
    checkAtMost(
      'Rayleigh quotients',
      maxAbs(frequencies.map((omega, i) => Math.sqrt(evidence[i].quotient) / omega - 1)),
      FREQUENCY_PRECISION,
      "How far the frequencies are from their shapes' quotients in the K of these parameters.",
      'The model is too stiff for this precision.',
    ),
    checkModeResiduals(evidence),
    checkOrthonormal(model.M, shapes),
    checkAtMost(
      'Misplaced frequencies',
      countMisplaced(fields, problem, evidence),
      0,
      'Inertia counts test that the frequencies, before and after, are those of the chosen modes. Of a large model they test the highest.',
    ),
    checkFigures(fields, problem, K),
  ];
  if (!problem.isMeasured) return checks;
  checks.unshift(
    checkAtMost(
      'Frequency error',
      maxAbs(frequencies.map((omega, i) => omega / measured[i] - 1)),
      MAX_ERROR,
      'The largest relative error that is left.',
      'These parameters cannot explain the test; check them and the pairing.',
    ),
  );
  if (correlation)
    checks.push(
      checkAtMost(
        'Unlikeness of shapes',
        unlikenessOf(correlation, shapes),
        MAX_UNLIKENESS,
        '1 minus the lowest MAC after the update. The shapes were not fitted.',
        'Modes may have changed places: correlate the updated model.',
      ),
    );
  return checks;
}
