/** Chooses the method for a plan's problem, and runs it. */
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
import { placeDirectly, type DirectMethod } from '../deflation/direct';
import { sweepPowerSor } from '../eigenvectors/power-sor';
import { descendByDfp } from '../eigenvectors/quasi-newton';
import { searchRobustly } from '../eigenvectors/robust';
import {
  complexVectorsAt,
  eigenvectorSpace,
  gainAt,
  type ChosenEigenvectors,
  type EigenvectorSpace,
} from '../eigenvectors/space';
import { repairStart, startingPoint } from '../eigenvectors/start';
import type { PlacementPlan } from '../plan';
import { admitsEigenvectors } from '../poles';
import { modelGain, orthonormalFrame } from '../problem';
import type { IterationRecord, PlacementStage } from '../stages';
import type { EigenvectorMethod, PlacementSettings } from './settings';

/** What a method gave. */
export interface MethodGain {
  method: DirectMethod | EigenvectorMethod;
  /** In the model's states and inputs. */
  gain: Matrix;
  /** From a direct method on a full list. */
  schurVectors?: Matrix;
  /** The eigenvectors chosen for the problem's poles, in the coordinates of the orthonormal `frame`. */
  chosen?: { vectors: ComplexMatrix; frame: Matrix };
  iteration?: IterationRecord;
}

interface PlannedRun {
  plan: PlacementPlan;
  /** Of the whole plant, in the model's states. */
  B: Matrix;
  settings: PlacementSettings;
  context: Context;
  /** Whatever runs is added to it. */
  stages: PlacementStage[];
}

function solveDirectly({ plan, stages }: PlannedRun, named?: DirectMethod): MethodGain {
  const { method, G, Q } = placeDirectly(plan.problem, named);
  stages.push({ name: method });
  return { method, gain: modelGain(plan.problem, G), schurVectors: plan.schurVectors?.(Q) };
}

/** The `coupling` of `searchRobustly`. */
function couplingToKeptModes({ problem, keptPoles }: PlacementPlan, B: Matrix): Matrix | undefined {
  if (keptPoles.length === 0) return undefined;
  const involved = [...problem.poles, ...eigenvalues(problem.A)];
  const size = maximum(involved.map(complex.abs)) || 1;
  const R = triangularFactor(multiply(B, problem.inputs));
  return scale(R, 1 / (size * Math.sqrt(problem.A.rows)));
}

function chooseEigenvectors(run: PlannedRun, space: EigenvectorSpace, start: Float64Array): ChosenEigenvectors {
  const { plan, settings, context, stages } = run;
  const { places } = plan;
  if (settings.method === 'power-sor') {
    const pairWeights = settings.pairWeights && select(settings.pairWeights, places, places);
    const found = sweepPowerSor(space, start, { ...settings, pairWeights }, context.progress);
    stages.push({ name: 'power-sor', iterations: found.iterations, history: found.history });
    return found;
  }
  const allWeights = settings.weights;
  const weights = allWeights && places.map((j) => allWeights[j]);
  if (settings.method === 'auto') {
    const coupling = couplingToKeptModes(plan, run.B);
    return searchRobustly(space, start, { weights, coupling }, context, stages);
  }
  const repaired = repairStart(space, start, context.random, stages);
  const found = descendByDfp(space, repaired, { ...settings, weights }, context.progress);
  stages.push({ name: 'dfp', iterations: found.iterations, history: found.history });
  return found;
}

/** Null if the best eigenvectors are dependent to working precision. */
function solveByEigenvectors(run: PlannedRun, method: EigenvectorMethod): MethodGain | null {
  const { problem, places } = run.plan;
  const { startVectors } = run.settings;
  const { Q: frame, R } = orthonormalFrame(problem);
  const space = eigenvectorSpace(problem, R);
  const guess =
    startVectors && complexMatrix.multiply(transpose(frame), complexMatrix.select(startVectors, null, places));
  const start = startingPoint(space, run.context.random, guess);
  const { w, ...iteration } = chooseEigenvectors(run, space, start);
  const G = gainAt(space, w);
  if (!G) return null;
  const chosen = { vectors: complexVectorsAt(space, w), frame };
  return { method, gain: modelGain(problem, G), chosen, iteration };
}

const signalsOf = ({ observer }: PlacementSettings): string => (observer ? 'outputs' : 'inputs');

/** A method that was asked for by name refuses where `auto` would fall back on a direct one. */
function solveByNamedSearch(run: PlannedRun, method: EigenvectorMethod): MethodGain {
  const { B, poles, blockSizes } = run.plan.problem;
  const signals = signalsOf(run.settings);
  if (B.cols === 0) {
    const property = run.settings.observer ? 'observable' : 'controllable';
    refuse('no-solution', `No mode is ${property}, so "${method}" has nothing to choose.`);
  }
  if (!admitsEigenvectors(poles, blockSizes)) {
    refuseOption(
      'poles',
      `The poles are repeated too often for "${method}": with these ${signals} ` +
        `(staircase blocks ${blockSizes.join(', ')}) no gain gives them a full set of eigenvectors. ` +
        'Spread them, or use "auto" or "staircase".',
    );
  }
  const found = solveByEigenvectors(run, method);
  if (found) return found;
  refuse(
    'no-solution',
    `The eigenvectors that "${method}" found are dependent to working precision: the poles are nearly ` +
      `repeated, or too many for so few ${signals}. Move fewer poles, or use "auto" or "staircase".`,
    'options.method',
  );
}

/** `auto` chooses the eigenvectors where there is a choice, and else runs the direct method that fits. */
export function solvePlan(run: PlannedRun): MethodGain {
  const { method } = run.settings;
  const { B, poles, blockSizes } = run.plan.problem;
  if (method === 'hessenberg' && B.cols > 1) {
    refuseOption(
      'method',
      'The method "hessenberg" takes a single input (or for an observer a single output), but ' +
        `${B.cols} independent ${signalsOf(run.settings)} act on these poles. Use "auto" or "staircase".`,
    );
  }
  if (method === 'hessenberg' || method === 'staircase') return solveDirectly(run, method);
  if (method !== 'auto') return solveByNamedSearch(run, method);
  const hasChoice = B.cols > 1 && admitsEigenvectors(poles, blockSizes);
  const searched = hasChoice ? solveByEigenvectors(run, 'quasi-newton') : null;
  return searched ?? solveDirectly(run);
}
