/**
 * From a request to a gain that meets it. The method runs in the states as they are given. If they
 * hide a coupling or cost the poles their digits, it runs again in states that do not depend on the
 * units. A small model's gain is then corrected in 32 digits.
 */
import { unlessRefused } from '../../../base/attempt';
import type { Context } from '../../../base/context';
import { Refusal } from '../../../base/errors';
import { holdsWholePairs } from '../../../linalg/conjugate-pairs';
import { multiply } from '../../../linalg/product';
import { qr } from '../../../linalg/qr';
import type { Complex } from '../../../linalg/types';
import { preciseClosedLoop } from '../../../numerics/equations/regulator';
import { PRECISE_ORDER, type PreciseMatrix } from '../../../numerics/precise/matrix';
import { planPlacement, type PlacementPlan } from '../plan';
import { partnersOf, placesOfDistinctPoles, POLE_TOLERANCE } from '../poles';
import type { PoleRequest } from '../request';
import type { PlacementStage } from '../stages';
import { correctGain } from './correction';
import { achievedPoles } from './eigenstructure';
import { preciseOpenLoopPoles, unitFreePairs, type PlacementPlant, type TransformedPair } from './plant';
import { validateSettings, type PlacementSettings } from './settings';
import { solvePlan, type MethodGain } from './solve';
import { poleTarget, scaledMiss, type PoleTarget } from './target';

interface UntestedDesign {
  plan: PlacementPlan;
  solution: MethodGain;
  stages: PlacementStage[];
  target: PoleTarget;
}

export interface GainDesign extends UntestedDesign {
  /** A - BK. */
  closed: PreciseMatrix;
  /** Of `closed`, in the target's order. */
  poles: Complex[];
  /** By `scaledMiss`. */
  miss: number;
}

/** A gain that misses by less than this is left as its method gave it. */
const WORTH_CORRECTING = 1e-9;
/** A gain that brings every pole this near has moved them all, which proves them controllable. */
const PROOF_OF_CONTROL = 0.1;

/** Plans in the states of `pair`, so that the gain and the Schur vectors come out in the published ones. */
function planTransformed(pair: TransformedPair, request: PoleRequest): PlacementPlan {
  const plan = planPlacement(pair, request);
  const { problem, schurVectors } = plan;
  return {
    ...plan,
    problem: { ...problem, coordinates: multiply(problem.coordinates, pair.fromGiven) },
    // A change of states keeps the nested invariant subspaces, and QR makes their basis orthogonal.
    schurVectors: schurVectors && ((Q) => qr(multiply(pair.toGiven, schurVectors(Q))).Q),
  };
}

/** The kept poles with all their digits, so that they can be told from the closed loop's. */
function withPreciseKeptPoles(plan: PlacementPlan, plant: PlacementPlant): PlacementPlan {
  if (plan.keptPoles.length === 0 || plant.A.rows > PRECISE_ORDER) return plan;
  const rough = [...plan.keptPoles, ...plan.movedPoles()];
  const keptPoles = partnersOf(rough, preciseOpenLoopPoles(plant)).slice(0, plan.keptPoles.length);
  return holdsWholePairs(keptPoles) ? { ...plan, keptPoles } : plan;
}

/** Closes the loop, and finds its poles afresh. */
function tested(design: UntestedDesign, plant: PlacementPlant): GainDesign {
  const { solution, target } = design;
  const closed = preciseClosedLoop(plant.precise, solution.gain);
  const poles = achievedPoles(closed, target, solution);
  return { ...design, closed, poles, miss: scaledMiss(poles, target) };
}

/** The design with its gain corrected, if that can be done and at least halves the miss. */
function corrected(design: GainDesign, plant: PlacementPlant): GainDesign {
  const { plan, solution, stages, target, closed, miss } = design;
  const n = plant.A.rows;
  if (miss <= WORTH_CORRECTING || n > PRECISE_ORDER) return design;
  const areDistinct = placesOfDistinctPoles(target.poles).length === n;
  if (!areDistinct || plan.uncontrollablePoles.length > 0) return design;

  const gain = unlessRefused(() => correctGain(closed, plant.precise.B, solution.gain, target.poles));
  if (!gain) return design;
  const correction: UntestedDesign = {
    plan,
    solution: { ...solution, gain, chosen: undefined },
    stages: [...stages, { name: 'correction' }],
    target,
  };
  const better = tested(correction, plant);
  return better.miss < miss / 2 ? better : design;
}

/** One attempt: in the `rescaled` states, or else in the plant's sections or its own states. */
function attemptDesign(
  plant: PlacementPlant,
  settings: PlacementSettings,
  context: Context,
  rescaled?: TransformedPair,
): GainDesign {
  const stages: PlacementStage[] = [];
  if (plant.sections) stages.push({ name: 'sections' });
  if (rescaled) stages.push({ name: 'rescaling' });

  const request = { ...settings, dt: plant.dt };
  const pair = rescaled ?? plant.sections;
  const roughPlan = pair ? planTransformed(pair, request) : planPlacement(plant, request);
  const plan = withPreciseKeptPoles(roughPlan, plant);
  validateSettings(settings, plant.A.rows);
  const solution = solvePlan({ plan, B: plant.B, settings, context, stages });

  context.progress(1, 'Checking the closed loop');
  const target = poleTarget(settings.poles, plan.keptPoles, Boolean(plant.dt));
  return corrected(tested({ plan, solution, stages, target }, plant), plant);
}

/** A design is better if it finds more poles controllable, or halves a miss that matters. */
function isBetter(design: GainDesign, than: GainDesign | undefined): boolean {
  if (!than) return design.miss <= PROOF_OF_CONTROL;
  const freed = than.plan.uncontrollablePoles.length - design.plan.uncontrollablePoles.length;
  if (freed > 0) return design.miss <= Math.max(POLE_TOLERANCE, than.miss);
  return freed === 0 && than.miss > POLE_TOLERANCE && design.miss < than.miss / 2;
}

/** Whether other states have nothing to add, or the plant is too large to try them. */
function isFinal({ plan, closed, miss }: GainDesign): boolean {
  if (closed.high.rows > PRECISE_ORDER) return true;
  return miss <= POLE_TOLERANCE && plan.uncontrollablePoles.length === 0;
}

/** If no states give a design, the refusal is that of the given ones. */
export function designGain(plant: PlacementPlant, settings: PlacementSettings, context: Context): GainDesign {
  // A tolerance that the user gave refers to the states that the user gave.
  if (settings.rankTolerance !== undefined) return attemptDesign(plant, settings, context);

  let best: GainDesign | undefined;
  let refusal: Refusal | undefined;
  try {
    best = attemptDesign(plant, settings, context);
    if (isFinal(best)) return best;
  } catch (error) {
    if (!(error instanceof Refusal && error.code === 'no-solution')) throw error;
    refusal = error;
  }
  for (const pair of unitFreePairs(plant)) {
    const design = unlessRefused(() => attemptDesign(plant, settings, context, pair));
    if (design && isBetter(design, best)) best = design;
    if (best && isFinal(best)) break;
  }
  if (!best) throw refusal;
  return best;
}
