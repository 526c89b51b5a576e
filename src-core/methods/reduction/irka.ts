/**
 * A local minimum of the H2 error with a given number of states, by the iterative rational Krylov
 * algorithm from the balanced truncation. Gugercin, Antoulas and Beattie, "H2 model reduction for
 * large-scale linear dynamical systems", 2008. The model must be continuous; fixed-point.ts says
 * when the iteration ends. O(n² r) a step.
 */
import type { Context } from '../../base/context';
import { realSchur, type Schur } from '../../linalg/schur';
import { dual, type System } from '../../models/system';
import { balanceGramians, type Balancing } from '../dynamics/norms/balancing';
import { relaxFraction } from './common-denominator';
import { describeIteration, findFixedPoint, type IterationSettings } from './fixed-point';
import { createMirrorSolver, tangentialStep, type PoleResidueForm } from './interpolation-step';
import type { Reduction } from './reduction';
import type { StableSplit } from './stable-split';

function iterate(
  system: System,
  schur: Schur,
  balancing: Balancing,
  order: number,
  settings: IterationSettings,
  context: Context,
): Reduction {
  const truncated = balancing.truncate(Math.min(order, balancing.minimalOrder));
  // With no states, or all that matter, there is nothing to improve.
  if (order === 0 || order >= balancing.minimalOrder)
    return { system: truncated, report: { iterations: 0, converged: true } };
  const solver = createMirrorSolver(system, schur);
  const step = (current: PoleResidueForm): System | null => tangentialStep(system, solver, current);
  // With one input the model is a fraction over one denominator, so a repelling minimum can be approached more gently.
  const relax = system.B.cols === 1 ? relaxFraction : undefined;
  const { tolerance, maxIterations } = settings;
  const found = findFixedPoint({ target: system, truncated, step, relax, tolerance, maxIterations }, context);
  return { ...describeIteration(found), system: found.system };
}

export function irka(split: StableSplit, order: number, settings: IterationSettings, context: Context): Reduction {
  const { stable } = split;
  const dualHasOneInput = stable.C.rows === 1 && stable.B.cols > 1;
  if (!dualHasOneInput) return iterate(stable, split.schur, split.balancing(), order, settings, context);
  const system = dual(stable);
  const schur = realSchur(system.A);
  const reduction = iterate(system, schur, balanceGramians(system, schur), order, settings, context);
  return { ...reduction, system: dual(reduction.system) };
}
