/**
 * Repeats an interpolation step until the poles stand still. Unstable iterates pass, but it ends
 * only on a stable one. If it stalls it starts again with shorter steps. Without convergence it
 * returns whichever has the smaller H2 error, its last iterate or the balanced truncation, and says
 * so.
 */
import type { Context } from '../../base/context';
import { eigenvalues } from '../../linalg/eigen';
import type { Complex } from '../../linalg/types';
import { minimum } from '../../linalg/vector';
import { balanceSystem, type System } from '../../models/system';
import { difference } from '../dynamics/interconnection/interconnect';
import { h2Norm } from '../dynamics/norms/gramians';
import { poleChange, poleResidueForm, type PoleResidueForm } from './interpolation-step';
import type { Reduction } from './reduction';

export interface IterationSettings {
  /** On the largest relative move of a pole in a step. */
  tolerance: number;
  maxIterations: number;
}

export interface FixedPointProblem extends IterationSettings {
  /** What is being approximated. */
  target: System;
  /** Its balanced truncation, from which a stalled search starts again. */
  truncated: System;
  start?: PoleResidueForm;
  /** Null if the step breaks down. */
  step(current: PoleResidueForm): System | null;
  /**
   * The iterate that lies this share of the way from one to the next. Without it a stalled search
   * just goes on.
   */
  relax?(current: PoleResidueForm, next: PoleResidueForm, share: number): PoleResidueForm;
}

export interface FixedPoint {
  system: System;
  converged: boolean;
  /** After each step. */
  poles: Complex[][];
  changes: number[];
}

/**
 * A minimum can repel. The search has stalled if after this many steps the last half of them did
 * not halve the change.
 */
const PATIENCE = 40;
/** A change below this is near convergence, or rounding; starting again would not help. */
const NEARLY_THERE = 1e-6;
/** Of the way to each new iterate: at first, and after each stall. */
const SHARES = [1, 1 / 3, 1 / 9];

const isStable = (poles: readonly Complex[]): boolean => poles.every(({ re }) => re < 0);

function hasStalled(changes: readonly number[]): boolean {
  const recent = minimum(changes.slice(-PATIENCE / 2));
  const earlier = minimum(changes.slice(0, -PATIENCE / 2));
  return changes.length >= PATIENCE && recent > earlier / 2 && changes[changes.length - 1] > NEARLY_THERE;
}

export function findFixedPoint(problem: FixedPointProblem, { progress }: Context): FixedPoint {
  const { target, truncated, relax, tolerance, maxIterations } = problem;
  const found: FixedPoint = { system: truncated, converged: false, poles: [], changes: [] };
  let current = problem.start ?? poleResidueForm(truncated);
  let stage = 0;
  let stageStart = 0;
  while (found.changes.length < maxIterations) {
    const system = problem.step(current);
    let isStuck = !system;
    if (system) {
      const next = poleResidueForm(system);
      const change = poleChange(current.poles, next.poles);
      current = relax && stage > 0 ? relax(current, next, SHARES[stage]) : next;
      found.system = system;
      found.changes.push(change);
      found.poles.push(current.poles);
      progress(found.changes.length / maxIterations, `Step ${found.changes.length}`);
      if (change <= tolerance && isStable(next.poles)) return { ...found, converged: true };
      isStuck = change <= tolerance;
    }
    const canRestart = relax && stage + 1 < SHARES.length;
    if (canRestart && (isStuck || hasStalled(found.changes.slice(stageStart)))) {
      current = poleResidueForm(truncated);
      stage++;
      stageStart = found.changes.length;
    } else if (isStuck) {
      break;
    }
  }
  const error = (system: System): number =>
    isStable(eigenvalues(system.A)) ? h2Norm(balanceSystem(difference(target, system))) : Infinity;
  return error(found.system) < error(truncated) ? found : { ...found, system: truncated };
}

/** What both H2-optimal methods report of their iteration. */
export function describeIteration({ converged, changes }: FixedPoint): Omit<Reduction, 'system'> {
  const warning =
    `The iteration did not converge in ${changes.length} steps. The model is the better of its last iterate ` +
    'and the balanced truncation, and is not a minimum of the H2 error.';
  return { report: { iterations: changes.length, converged }, changes, warnings: converged ? [] : [warning] };
}
