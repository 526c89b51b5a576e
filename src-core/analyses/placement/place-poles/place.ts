import { frobeniusNorm, transpose } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import type { StateSpaceModel } from '../../../models/state-space';
import type { System } from '../../../models/system';
import type { Context, Result } from '../../analysis';
import { closeLoop, type Iteration } from '../closed-loop';
import { planPlacement } from '../plan';
import { poleError } from '../poles';
import { checksOf, warningsOf } from './checks';
import { eigenstructureOf, type Eigenstructure } from './eigenstructure';
import { validateOptions, type Options } from './options';
import { closedLoopModel, observerModel, plantOf } from './plant';
import { solvePlan, type Solution } from './solve';

interface Fields extends Eigenstructure, Partial<Iteration> {
  method: Solution['method'];
  gain: Matrix;
  gainNorm: number;
  keptPoles: Complex[];
  poleError: number;
  blockSizes: number[];
  uncontrollablePoles: Complex[];
  schurVectors?: Matrix;
}

/** For an observer, `plant` and `K` are those of the dual problem. */
export type Placement = Result<Fields, { plant: System; K: Matrix; history?: number[] }>;

export function placePoles(model: StateSpaceModel, options: Options, context: Context): Placement {
  const plant = plantOf(model, options.observer);
  const plan = planPlacement(plant.A, plant.B, { ...options, dt: plant.dt });
  validateOptions(options, plant.A.rows);
  const solution = solvePlan(plan, plant.B, options, context);
  const { method, gain: K, schurVectors, iteration } = solution;
  const { keptPoles, blockSizes, uncontrollablePoles } = plan;

  context.progress(1, 'Checking the closed loop');
  const [closed, wanted] = [closeLoop(plant.A, plant.B, K), [...options.poles, ...keptPoles]];
  const found = eigenstructureOf(closed, wanted, plan, solution);
  const error = poleError(found.poles, wanted);
  const gain = options.observer ? transpose(K) : K;
  return {
    fields: {
      method,
      gain,
      gainNorm: frobeniusNorm(K),
      ...found,
      keptPoles,
      poleError: error,
      blockSizes,
      uncontrollablePoles,
      schurVectors,
      ...(options.method === 'auto' ? { converged: iteration?.converged } : iteration),
    },
    checks: checksOf(closed, found, error),
    warnings: warningsOf(found, error, iteration),
    derivedModels: [options.observer ? observerModel(model, gain) : closedLoopModel(model, plant, K)],
    details: { plant, K, history: iteration?.history },
  };
}
