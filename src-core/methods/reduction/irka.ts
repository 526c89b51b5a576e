/**
 * The iterative rational Krylov algorithm, from the balanced truncation. Gugercin, Antoulas and Beattie, "H2 model
 * reduction for large-scale linear dynamical systems", 2008. O(n² r) a step, after one Schur form.
 */
import type { Context } from '../../base/context';
import { realSchur, type Schur } from '../../linalg/schur';
import { dual, type System } from '../../models/system';
import { balanceGramians } from '../dynamics/norms/balancing';
import { relaxFraction } from './common-denominator';
import { findFixedPoint } from './fixed-point';
import { createMirrorSolver, tangentialStep, type Residues } from './interpolation-step';
import { describeSearch, type IterationSettings } from './l2-optimal';
import type { Reduction } from './reduction';

export function irka(
  system: System,
  schur: Schur,
  wanted: number,
  settings: IterationSettings,
  context: Context,
): Reduction {
  if (system.C.rows === 1 && system.B.cols > 1) {
    const turned = irka(dual(system), realSchur(dual(system).A), wanted, settings, context);
    return { ...turned, system: dual(turned.system) };
  }
  const balancing = balanceGramians(system, schur);
  const truncated = balancing.truncate(Math.min(wanted, balancing.minimalOrder));
  // With no states, or all that matter, there is nothing to improve.
  if (wanted === 0 || wanted >= balancing.minimalOrder)
    return { system: truncated, fields: { iterations: 0, converged: true } };
  const solver = createMirrorSolver(system, schur);
  const step = (current: Residues): System | null => tangentialStep(system, solver, current);
  // With one input the model is a fraction over one denominator, so a repelling minimum can be approached more gently.
  const found = findFixedPoint(
    { ...settings, target: system, truncated, step, relax: system.B.cols === 1 ? relaxFraction : undefined },
    context,
  );
  return { ...describeSearch(found), system: found.system };
}
