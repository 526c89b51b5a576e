/** What a placement by state feedback is asked to do, and the refusals of settings that do not fit. */
import { refuseOption } from '../../../base/errors';
import { formatComplex } from '../../../base/format';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { entry } from '../../../linalg/matrix';
import { isSymmetric } from '../../../linalg/operations';
import { sizeText, type Complex, type Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import type { DirectMethod } from '../deflation/direct';
import { groupPoles } from '../poles';
import type { PoleRequest } from '../request';

export type EigenvectorMethod = 'quasi-newton' | 'power-sor';

export interface PlacementSettings extends Pick<PoleRequest, 'poles' | 'move' | 'observer' | 'rankTolerance'> {
  method: 'auto' | DirectMethod | EigenvectorMethod;
  /** For each wanted pole: how much its condition number counts. Not for `power-sor`. */
  weights?: Float64Array;
  /** A first guess of the eigenvectors, with a column for each wanted pole. */
  startVectors?: complexMatrix.Dense;
  /** For `power-sor`: the weights of the angles between eigenvectors, the shift and the over-relaxation. */
  pairWeights?: Matrix;
  alphaSquared?: number;
  omega?: number;
  /** For a named iterative method, which has its own defaults. */
  tolerance?: number;
  maxIterations?: number;
}

function validateWeights(weights: Float64Array, poles: readonly Complex[]): void {
  if (weights.length !== poles.length || weights.some((weight) => weight <= 0)) {
    refuseOption('weights', `"weights" must hold ${poles.length} positive numbers, one for each pole.`);
  }
  for (const { pole, members } of groupPoles(poles)) {
    if (members.every((j) => weights[j] === weights[members[0]])) continue;
    refuseOption('weights', `The pole ${formatComplex(pole)} and its conjugate must have equal weights.`);
  }
}

function validatePairWeights(d: Matrix, n: number): void {
  if (d.rows !== n || d.cols !== n) {
    refuseOption(
      'pairWeights',
      `"pairWeights" is ${sizeText(d)}, but needs a row and a column for each of the ${n} poles.`,
    );
  }
  if (!isSymmetric(d)) refuseOption('pairWeights', '"pairWeights" must be symmetric.');
  const aboveDiagonal = indices(n).flatMap((j) => indices(j).map((i) => entry(d, i, j)));
  const hasNegative = aboveDiagonal.some((weight) => weight < 0);
  const areAllZero = n > 1 && aboveDiagonal.every((weight) => weight === 0);
  if (hasNegative || areAllZero) {
    refuseOption(
      'pairWeights',
      'Off its diagonal, "pairWeights" must hold no negative number and at least one positive.',
    );
  }
}

function validateStartVectors(X: complexMatrix.Dense, states: number, poleCount: number): void {
  if (X.rows === states && (X.cols === states || X.cols === poleCount)) return;
  refuseOption(
    'startVectors',
    `"startVectors" is ${sizeText(X)}, but must be ${states} × ${poleCount}: a column for each pole.`,
  );
}

/** Tests only the settings that the method reads. */
export function validateSettings(settings: PlacementSettings, states: number): void {
  const { method, poles, weights, pairWeights, startVectors } = settings;
  if (method === 'staircase' || method === 'hessenberg') return;
  if (method === 'power-sor' && pairWeights) validatePairWeights(pairWeights, poles.length);
  if (method !== 'power-sor' && weights) validateWeights(weights, poles);
  if (startVectors) validateStartVectors(startVectors, states, poles.length);
}
