/**
 * The evidence for an update: that the frequencies are those of the stated parameters, and how well
 * they meet the test.
 */
import { scaleSides } from '../../../linalg/matrix';
import { combination, normOf } from '../../../linalg/operations';
import type { RealMatrix } from '../../../linalg/types';
import { indices, maxAbs, norm } from '../../../linalg/vector';
import { FREQUENCY_PRECISION, modeEvidence } from '../../../methods/identification/mode-evidence';
import { MAX_FREQUENCY_ERROR, unlikenessOf } from '../../../methods/identification/updating/compare-fits';
import { countMisplacedFrequencies, sensitivityOfShapes } from '../../../methods/identification/updating/evidence';
import { frequencyErrors } from '../../../methods/identification/updating/frequencies';
import { stiffnessAt } from '../../../methods/identification/updating/parameters';
import type { UpdateProblem } from '../../../methods/identification/updating/problem';
import { unitJacobian } from '../../../methods/identification/updating/update';
import { rankMismatch } from '../../../numerics/conditioning';
import { checkAtMost, type Check } from '../../analysis';
import { checkOrthonormal } from '../../shared/orthonormality';
import { checkStated, mismatch } from '../../shared/stated-figures';
import { checkModeResiduals, MAX_UNLIKENESS } from '../shared/mode-checks';
import type { UpdateFields } from './results';

/** Above the rounding of a stiff model's strain energies, and below any slip in a formula. */
const MAX_MISMATCH = 1e-6;

/** In relative changes of the frequencies, for a change of 100 % in each stiffness. */
function sensitivityMismatch({ frequencies, shapes, sensitivity }: UpdateFields, problem: UpdateProblem): number {
  const weights = frequencies.map((omega) => 1 / omega);
  const stated = scaleSides(weights, sensitivity, problem.scales).data;
  const recomputed = scaleSides(weights, sensitivityOfShapes(problem, frequencies, shapes), problem.scales).data;
  return mismatch(stated, recomputed, Math.max(1, maxAbs(recomputed)));
}

function checkFigures(fields: UpdateFields, problem: UpdateProblem, K: RealMatrix): Check {
  const { parameters: p, frequencies } = fields;
  const { measured, lower, upper } = problem;
  const misfit = norm(frequencies.map((omega, i) => (omega - measured[i]) / measured[i]));
  const beyondBound = indices(p.length).filter((j) => p[j] < lower[j] || p[j] > upper[j]);
  const atBound = indices(p.length).filter((j) => !(p[j] > lower[j] && p[j] < upper[j]));
  const mismatches = {
    parameters: beyondBound.length,
    K: normOf(combination([1, fields.K], [-1, K])) / normOf(K),
    modes: mismatch(fields.modes, problem.modes, 1),
    measuredFrequencies: mismatch(fields.measuredFrequencies, measured),
    objective: mismatch([Math.sqrt(2 * fields.objective)], [misfit], misfit + MAX_MISMATCH),
    sensitivity: sensitivityMismatch(fields, problem),
    rank: rankMismatch(fields.rank, unitJacobian(problem, fields.sensitivity)),
    atBound: mismatch(fields.atBound, atBound, 1),
  };
  return checkStated(mismatches, MAX_MISMATCH, 'the parameters and the shapes');
}

function checkUpdatedModel(fields: UpdateFields, problem: UpdateProblem): Check[] {
  const { parameters, frequencies, initialFrequencies, shapes } = fields;
  const { model, parts, start } = problem;
  const K = stiffnessAt(model.K, parts, parameters);
  const evidence = modeEvidence(K, model.M, frequencies, shapes);
  const misplacedAfter = countMisplacedFrequencies(problem, parameters, frequencies, evidence);
  const misplacedBefore = countMisplacedFrequencies(problem, start, initialFrequencies, evidence);
  return [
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
      misplacedAfter + misplacedBefore,
      0,
      'Inertia counts test that the frequencies, before and after, are those of the chosen modes. Of a large model they test the highest.',
    ),
    checkFigures(fields, problem, K),
  ];
}

/** Without measurements, no check speaks of a test. */
export function checkUpdate(fields: UpdateFields, problem: UpdateProblem): Check[] {
  const { parameters, frequencies, shapes } = fields;
  const { parts, measured, correlation } = problem;
  if (frequencies.length !== measured.length || parameters.length !== parts.length) {
    return [checkStated({ frequencies: Infinity, parameters: Infinity }, MAX_MISMATCH, 'the study')];
  }
  const ofModel = checkUpdatedModel(fields, problem);
  if (!problem.isMeasured) return ofModel;

  const frequencyError = checkAtMost(
    'Frequency error',
    maxAbs(frequencyErrors(frequencies, measured)),
    MAX_FREQUENCY_ERROR,
    'The largest relative error that is left.',
    'These parameters cannot explain the test; check them and the pairing.',
  );
  if (!correlation) return [frequencyError, ...ofModel];

  const unlikeness = checkAtMost(
    'Unlikeness of shapes',
    unlikenessOf(correlation, shapes),
    MAX_UNLIKENESS,
    '1 minus the lowest MAC after the update. The shapes were not fitted.',
    'Modes may have changed places: correlate the updated model.',
  );
  return [frequencyError, ...ofModel, unlikeness];
}
