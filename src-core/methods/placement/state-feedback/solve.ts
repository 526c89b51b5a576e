/** Runs the chosen method on a plan's problem. */
import type { Options } from '../../../analyses/control/place-poles/options';
import type { Stage } from '../../../analyses/control/place-poles/stages';
import type { Context } from '../../../base/context';
import { refuse, refuseOption } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import { scale, select, transpose } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { triangularFactor } from '../../../linalg/qr';
import type { ComplexMatrix, Matrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import type { Iteration } from '../closed-loop';
import { placeDirectly, type DirectMethod } from '../direct';
import { complexVectors, eigenvectorSpace, gainOf } from '../eigenvector-space';
import type { Plan } from '../plan';
import { admitsEigenvectors } from '../poles';
import { frameOf, modelGain } from '../problem';
import { sweepPowerSor } from './power-sor';
import { descendByDfp } from './quasi-newton';
import { searchRobustly } from './robust';
import { startingPoint } from './start';

export interface Solution {
  method: Exclude<Options['method'], 'auto'>;
  gain: Matrix;
  schurVectors?: Matrix;
  /** The eigenvectors that the method chose for the problem's poles, projected by the orthonormal `frame`. */
  chosen?: { vectors: ComplexMatrix; frame: Matrix };
  iteration?: Iteration;
}

function solveDirectly(plan: Plan, stages: Stage[], named?: DirectMethod): Solution {
  const { method, G, Q } = placeDirectly(plan.problem, named);
  stages.push({ name: method });
  return { method, gain: modelGain(plan.problem, G), schurVectors: plan.schurVectors?.(Q) };
}

function couplingOf({ problem, keptPoles }: Plan, B: Matrix): Matrix | undefined {
  if (keptPoles.length === 0) return undefined;
  const size = maximum([...problem.poles, ...eigenvalues(problem.A)].map(complex.abs)) || 1;
  return scale(triangularFactor(multiply(B, problem.inputs)), 1 / (size * Math.sqrt(problem.A.rows)));
}

/** Null if the best eigenvectors are dependent to working precision. */
function solveByEigenvectors(
  plan: Plan,
  B: Matrix,
  options: Options,
  context: Context,
  stages: Stage[],
): Solution | null {
  const { problem, places } = plan;
  const { Q: frame, R } = frameOf(problem);
  const space = eigenvectorSpace(problem, R);
  const guess = options.startVectors && complexMatrix.select(options.startVectors, null, places);
  const start = startingPoint(space, context.random, guess && complexMatrix.multiply(transpose(frame), guess));
  const weights = options.weights && places.map((j) => options.weights![j]);
  const pairWeights = options.pairWeights && select(options.pairWeights, places, places);
  function search(): Iteration & { w: Float64Array } {
    if (options.method === 'auto')
      return searchRobustly(space, start, { weights, coupling: couplingOf(plan, B) }, context, stages);
    const isSor = options.method === 'power-sor';
    const found = isSor
      ? sweepPowerSor(space, start, { ...options, pairWeights }, context.progress)
      : descendByDfp(space, start, { ...options, weights }, context, stages);
    stages.push({ name: isSor ? 'power-sor' : 'dfp', iterations: found.iterations, history: found.history });
    return found;
  }
  const { w, ...iteration } = search();
  const G = gainOf(space, w);
  return (
    G && {
      method: options.method === 'auto' ? 'quasi-newton' : options.method,
      gain: modelGain(problem, G),
      chosen: { vectors: complexVectors(space, w), frame },
      iteration,
    }
  );
}

/** Adds what it runs to `stages`. */
export function solvePlan(plan: Plan, B: Matrix, options: Options, context: Context, stages: Stage[]): Solution {
  const { method, observer } = options;
  const { poles, blockSizes } = plan.problem;
  const rank = plan.problem.B.cols;
  const signal = observer ? 'output' : 'input';
  if (method === 'hessenberg' && rank > 1) {
    refuseOption(
      'method',
      `The method "hessenberg" takes a single input (or for an observer a single output), but ${rank} independent ` +
        `${signal}s act on these poles. Use "auto" or "staircase".`,
    );
  }
  if (method === 'hessenberg' || method === 'staircase') return solveDirectly(plan, stages, method);
  const hasEigenvectors = admitsEigenvectors(poles, blockSizes);
  if (method === 'auto') {
    return (
      (rank > 1 && hasEigenvectors && solveByEigenvectors(plan, B, options, context, stages)) ||
      solveDirectly(plan, stages)
    );
  }
  if (rank === 0)
    refuse(
      'no-solution',
      `No mode is ${observer ? 'observable' : 'controllable'}, so "${method}" has nothing to choose.`,
    );
  if (!hasEigenvectors) {
    refuseOption(
      'poles',
      `The poles are repeated too often for "${method}": with these ${signal}s (staircase blocks ${blockSizes.join(', ')}) no ` +
        'gain gives them a full set of eigenvectors. Spread them, or use "auto" or "staircase".',
    );
  }
  return (
    solveByEigenvectors(plan, B, options, context, stages) ??
    refuse(
      'no-solution',
      `The eigenvectors that "${method}" found are dependent to working precision: the poles are nearly repeated, or too ` +
        `many for so few ${signal}s. Move fewer poles, or use "auto" or "staircase".`,
      'options.method',
    )
  );
}
