/**
 * From a request to a gain that meets it. The method runs in the states as they are given. If they hide a coupling or cost
 * the poles their digits, it runs again in states that do not depend on the units. A small model's gain is corrected.
 */
import { validateOptions, type Options } from '../../../analyses/control/place-poles/options';
import type { Stage } from '../../../analyses/control/place-poles/stages';
import { unlessRefused } from '../../../base/attempt';
import type { Context } from '../../../base/context';
import { Refusal } from '../../../base/errors';
import { holdsWholePairs } from '../../../linalg/conjugate-pairs';
import { identity, scaleSides, zeros } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { qr } from '../../../linalg/qr';
import type { Complex } from '../../../linalg/types';
import { balanceSystem } from '../../../models/system';
import { pairByDistance } from '../../../numerics/assignment';
import { closedLoop } from '../../../numerics/equations/riccati-newton';
import { PRECISE_ORDER, type PreciseMatrix } from '../../../numerics/precise/matrix';
import { precisePoles } from '../../../numerics/precise/poles';
import { reachScales } from '../../../numerics/reach-scales';
import { planPlacement, type Plan } from '../plan';
import { POLE_TOLERANCE, repeats } from '../poles';
import { correctGain } from './correction';
import { achievedPoles } from './eigenstructure';
import type { OtherStates, Plant } from './plant';
import { solvePlan, type Solution } from './solve';
import { scaledMiss, targetOf, type Target } from './target';

export interface Design {
  plan: Plan;
  solution: Solution;
  stages: Stage[];
  target: Target;
  closed: PreciseMatrix;
  /** Of `closed`, in the target's order. */
  poles: Complex[];
  /** By `scaledMiss`. */
  miss: number;
}

function planIn(states: OtherStates | undefined, plant: Plant, options: Options): Plan {
  const { A, B } = states ?? plant;
  const plan = planPlacement(A, B, { ...options, dt: plant.dt });
  if (!states) return plan;
  const { problem, schurVectors } = plan;
  return {
    ...plan,
    problem: { ...problem, coordinates: multiply(problem.coordinates, states.fromGiven) },
    // A change of states keeps the nested invariant subspaces, and QR makes their basis orthogonal again.
    schurVectors: schurVectors && ((Q) => qr(multiply(states.toGiven, schurVectors(Q))).Q),
  };
}

/** The kept poles with all their digits, so that they can be told from the closed loop's. */
function withPreciseKeptPoles(plan: Plan, plant: Plant): Plan {
  if (plan.keptPoles.length === 0 || plant.A.rows > PRECISE_ORDER) return plan;
  const open = precisePoles(plant.precise.A, Boolean(plant.dt));
  const places = Array.from(pairByDistance([...plan.keptPoles, ...plan.movedPoles()], open));
  const keptPoles = places.slice(0, plan.keptPoles.length).map((k) => open[k]);
  return holdsWholePairs(keptPoles) ? { ...plan, keptPoles } : plan;
}

function measured(plant: Plant, draft: Omit<Design, 'closed' | 'poles' | 'miss'>): Design {
  const closed = closedLoop(plant.precise, draft.solution.gain);
  const poles = achievedPoles(closed, draft.target, draft.solution);
  return { ...draft, closed, poles, miss: scaledMiss(poles, draft.target) };
}

/** A gain that misses by less is left as its method gave it. */
const WORTH_CORRECTING = 1e-9;

function corrected(design: Design, plant: Plant): Design {
  const { plan, solution, target, closed, miss } = design;
  const n = plant.A.rows;
  const isCorrectable =
    n <= PRECISE_ORDER && plan.uncontrollablePoles.length === 0 && repeats(target.poles).length === n;
  if (miss <= WORTH_CORRECTING || !isCorrectable) return design;
  const gain = unlessRefused(() => correctGain(closed, plant.precise.B, solution.gain, target.poles));
  if (!gain) return design;
  const better = measured(plant, {
    ...design,
    solution: { ...solution, gain, chosen: undefined },
    stages: [...design.stages, { name: 'correction' }],
  });
  return better.miss < miss / 2 ? better : design;
}

function designIn(
  states: OtherStates | undefined,
  stages: Stage[],
  plant: Plant,
  options: Options,
  context: Context,
): Design {
  const plan = withPreciseKeptPoles(planIn(states, plant, options), plant);
  validateOptions(options, plant.A.rows);
  const solution = solvePlan(plan, plant.B, options, context, stages);
  context.progress(1, 'Checking the closed loop');
  const target = targetOf(options.poles, plan.keptPoles, Boolean(plant.dt));
  return corrected(measured(plant, { plan, solution, stages, target }), plant);
}

function rescaled({ A, B, toGiven, fromGiven }: OtherStates, scales: Float64Array): OtherStates {
  const inverses = scales.map((scale) => 1 / scale);
  return {
    A: scaleSides(inverses, A, scales),
    B: scaleSides(inverses, B, null),
    toGiven: scaleSides(null, toGiven, scales),
    fromGiven: scaleSides(inverses, fromGiven, null),
  };
}

/** The states of `reachScales`, balanced and as they are. */
function unitFreeStates({ A, B, dt, sections }: Plant): OtherStates[] {
  const start = sections ?? { A, B, toGiven: identity(A.rows), fromGiven: identity(A.rows) };
  const driven = rescaled(start, reachScales(start.A, start.B, Boolean(dt)));
  const { scales } = balanceSystem({ A: driven.A, B: driven.B, C: zeros(0, A.rows), D: zeros(0, B.cols) });
  return [rescaled(driven, scales), driven];
}

/** A gain that brings every pole this near has moved them all, which proves them controllable. */
const MOVED = 0.1;

function isBetter(design: Design, than: Design | undefined): boolean {
  if (!than) return design.miss <= MOVED;
  const freed = than.plan.uncontrollablePoles.length - design.plan.uncontrollablePoles.length;
  if (freed > 0) return design.miss <= Math.max(POLE_TOLERANCE, than.miss);
  return freed === 0 && than.miss > POLE_TOLERANCE && design.miss < than.miss / 2;
}

export function designGain(plant: Plant, options: Options, context: Context): Design {
  const opening = (): Stage[] => (plant.sections ? [{ name: 'sections' }] : []);
  // A tolerance that the user gave refers to the states that the user gave.
  const mayRescale = options.rankTolerance === undefined;
  let best: Design | undefined;
  let refusal: Refusal | undefined;
  try {
    best = designIn(plant.sections, opening(), plant, options, context);
  } catch (error) {
    if (!(mayRescale && error instanceof Refusal && error.code === 'no-solution')) throw error;
    refusal = error;
  }
  const isFinal = (design: Design): boolean =>
    plant.A.rows > PRECISE_ORDER || (design.miss <= POLE_TOLERANCE && design.plan.uncontrollablePoles.length === 0);
  if (best && (!mayRescale || isFinal(best))) return best;
  for (const states of unitFreeStates(plant)) {
    const design = unlessRefused(() =>
      designIn(states, [...opening(), { name: 'rescaling' }], plant, options, context),
    );
    if (design && isBetter(design, best)) best = design;
    if (best && isFinal(best)) break;
  }
  if (!best) throw refusal;
  return best;
}
