/** A sampled filter's gain M = PC'(CPC' + R)⁻¹ on the present measurement. `problem` is the dual regulator, whose B is C'. */
import { factorLU } from '../../../linalg/lu';
import { diagonal, scaleSides, transpose } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { maxAbs } from '../../../linalg/vector';
import type { Problem } from '../../../methods/synthesis/optimal-gain/problem';
import { costScales, gainEquation } from '../../../numerics/equations/riccati-newton';
import * as precise from '../../../numerics/precise/matrix';
import type { PreciseMatrix } from '../../../numerics/precise/matrix';
import { checkAtMost, type Check } from '../../analysis';
import { AGREEMENT } from '../shared/optimal-gain/checks';

/** For a covariance P in the problem's own states. */
export function updateGainFor({ regulator, toPublished }: Problem, P: PreciseMatrix): Matrix {
  const innovation = gainEquation(regulator, P).weight;
  const CP = precise.multiply(precise.transpose(regulator.B), P);
  return transpose(toPublished(precise.refineSolution(innovation, CP, factorLU(innovation.high).solve)).high);
}

/** The best update leaves an error that is uncorrelated with the innovation: CP - (CPC' + R)M' = 0. */
function leftCorrelation({ regulator, fromPublished }: Problem, M: Matrix, P: PreciseMatrix): number {
  const innovation = gainEquation(regulator, P).weight;
  const before = precise.multiply(precise.transpose(regulator.B), P);
  const after = precise.subtract(before, precise.multiply(innovation, fromPublished(transpose(M))));
  const outputs = diagonal(innovation.high).map((variance) => 1 / Math.sqrt(Math.abs(variance)));
  const states = costScales(P.high).map((deviation) => 1 / deviation);
  const size = ({ high }: PreciseMatrix): number => maxAbs(scaleSides(outputs, high, states).data);
  return size(after) === 0 ? 0 : size(after) / size(before);
}

/** `covariance` is the one that L gives, if L stabilises. */
export function checkUpdateGain(problem: Problem, M: Matrix, covariance: PreciseMatrix | null): Check {
  return checkAtMost(
    'Update gain',
    covariance ? leftCorrelation(problem, M, covariance) : Infinity,
    AGREEMENT,
    "The update leaves this share of the correlation between the estimate's error and the innovation; the best leaves none.",
  );
}
