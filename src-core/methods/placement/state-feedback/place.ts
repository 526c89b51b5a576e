import type { Result } from '../../../analyses/analysis';
import type { Options } from '../../../analyses/control/place-poles/options';
import type { Stage } from '../../../analyses/control/place-poles/stages';
import type { Context } from '../../../base/context';
import { counted, formatNumber } from '../../../base/format';
import { frobeniusNorm, transpose } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import { type Iteration } from '../closed-loop';
import { POLE_TOLERANCE, poleError } from '../poles';
import { designGain } from './design';
import { eigenstructureOf, type Eigenstructure } from './eigenstructure';
import { closedLoopModel, explicitGain, observerModel, plantFor, type Plant, type PlantModel } from './plant';
import { confirmedSchurVectors } from './schur-vectors';
import { inherentCondition, REMEDY, SENSITIVE } from './sensitivity';
import type { Solution } from './solve';

export interface Fields extends Eigenstructure, Partial<Iteration> {
  method: Solution['method'];
  stages: Stage[];
  /** An observer's enters E x'. */
  gain: Matrix;
  /** An observer's gain as it enters x'. */
  L?: Matrix;
  gainNorm: number;
  keptPoles: Complex[];
  poleError: number;
  blockSizes: number[];
  uncontrollablePoles: Complex[];
  schurVectors?: Matrix;
}

export type Placement = Result<Fields>;

function warningsOf(
  { eigenvectors, conditionNumber, poleError }: Fields,
  plant: Plant,
  iteration?: Iteration,
): string[] {
  const warnings: string[] = [];
  if (poleError > POLE_TOLERANCE) {
    warnings.push(
      `The closed loop misses the wanted poles by up to ${formatNumber(poleError, 2)}: they are so sensitive that rounding moves them.`,
    );
  }
  if (inherentCondition(eigenvectors, conditionNumber, plant) > SENSITIVE) {
    warnings.push(
      `The poles are very sensitive to errors in the model or the gain (condition number ${formatNumber(conditionNumber, 2)}). ${REMEDY}`,
    );
  }
  if (iteration && !iteration.converged) {
    warnings.push(
      `The search did not converge in ${counted(iteration.iterations, 'iteration')}, so another gain may leave the poles less sensitive.`,
    );
  }
  return warnings;
}

export function placePoles(given: PlantModel, options: Options, context: Context): Placement {
  const plant = plantFor(options, given);
  const { model } = plant;
  const { plan, solution, stages, target, closed, poles } = designGain(plant, options, context);
  const { method, gain: K, iteration } = solution;
  const { keptPoles, blockSizes, uncontrollablePoles } = plan;
  const gain = options.observer ? transpose(K) : K;
  const isCorrected = stages.some(({ name }) => name === 'correction');
  const fields: Fields = {
    method,
    stages,
    gain,
    L: options.observer ? explicitGain(model, gain) : undefined,
    gainNorm: frobeniusNorm(K),
    ...eigenstructureOf(closed, poles, target, plan, solution),
    keptPoles,
    poleError: poleError(poles, target.poles),
    blockSizes,
    uncontrollablePoles,
    schurVectors:
      solution.schurVectors && confirmedSchurVectors(closed.high, isCorrected ? undefined : solution.schurVectors),
    ...(options.method === 'auto' ? { converged: iteration?.converged } : iteration),
  };
  return {
    fields,
    warnings: warningsOf(fields, plant, iteration),
    derivedModels: [options.observer ? observerModel(model, gain) : closedLoopModel(model, plant, K)],
  };
}
