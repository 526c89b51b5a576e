/**
 * The minimal realisation of a dense model, its poles and zeros, and the modes that its inputs or
 * outputs miss. Van Dooren, "The generalized eigenstructure problem in linear system theory", 1981.
 * Ranks are judged by a tolerance relative to the balanced A. The default one gives way to a finer
 * one if it would change the response. O(n³).
 */
import { keptWith } from '../../../base/lazy';
import { EPSILON, type Complex } from '../../../linalg/types';
import type { StateSpaceModel } from '../../../models/state-space';
import { toModel, type System } from '../../../models/system';
import { fractions } from '../../../models/transfer-function';
import { isTightRing, mergeClusters, type Cluster } from '../../../numerics/roots/clusters';
import type { FirstOrderModel } from '../dynamic-model';
import { probePoints } from '../frequency/probes';
import { responseGap, responseOf, strictResponseOf, type PointResponse } from '../frequency/response-gap';
import { modelDeterminantsAt, zeroProbes, type DeterminantSample } from '../roots/determinant-samples';
import { factorFraction, gainOf, withoutNearestPairs, type FactoredForm } from '../roots/factored';
import { resolvedPoles, resolvePoles } from '../roots/system-poles';
import { factorSystem } from '../roots/system-zeros';
import { distanceFromZero, invariantZeros } from '../roots/zeros';
import { balancedForm } from './balanced-form';
import { hiddenModes, type HiddenModes } from './controllability';
import { FALLING_TOLERANCES, minimalRealization, RANK_TOLERANCE } from './minimal';
import { realizeFactored } from './sections';

/** Only a state-space model has hidden modes and invariant zeros. */
export interface ModelStructure extends Partial<HiddenModes> {
  /** The rank tolerance that was used. */
  tolerance: number;
  minimal: StateSpaceModel;
  /** The poles and the zeros of the minimal model. */
  poles: Complex[];
  zeros: Complex[];
  normalRank: number;
  /** Of the zero-pole form, for one channel. */
  gain?: number;
  invariantZeros?: Complex[];
}

/** How far a response is from the model's, across the band of the model's poles. */
export function gapFromModel(model: FirstOrderModel, response: PointResponse): number {
  return responseGap(probePoints(resolvedPoles(model), model.dt), response, responseOf(model));
}

/** The relative change of the response that dropping states at this rank tolerance may cause. */
export const sameResponseLimit = (tolerance: number): number => Math.max(1e-7, 1e3 * tolerance);

/** A pole and a zero this near cancel, relative to their distance from s = 0 or z = 1. */
const CANCELLING = 1e-6;

/**
 * Projecting onto the minimal states mixes them, which can bury the tiny response of a stiff model.
 * One channel is then built anew from the poles and zeros that are left.
 */
function rebuiltFromRoots(model: FirstOrderModel, whole: FactoredForm | undefined, order: number): System | undefined {
  if (!whole || balancedForm(model).D.data.length !== 1) return undefined;
  const { form, widestGap } = withoutNearestPairs(whole, whole.poles.length - order, model.dt);
  return form.poles.length === order && widestGap <= CANCELLING ? realizeFactored(form, model.dt) : undefined;
}

/**
 * The minimal system, at the first tolerance that keeps the response. One that the user chose is
 * taken as it is.
 */
function faithfulMinimal(
  model: FirstOrderModel,
  asked: number,
  whole?: FactoredForm,
): { minimal: System; tolerance: number } {
  const system = balancedForm(model);
  const limit = sameResponseLimit(asked);
  const isExact = (part: System): boolean => gapFromModel(model, strictResponseOf(toModel(part))) <= limit;
  const isWithinRounding = (part: System): boolean => gapFromModel(model, responseOf(toModel(part))) <= limit;
  const tolerances = asked === RANK_TOLERANCE ? FALLING_TOLERANCES : [];
  for (const tolerance of tolerances) {
    const projected = minimalRealization(system, tolerance);
    if (projected.A.rows === system.A.rows || isExact(projected)) return { minimal: projected, tolerance };
    const fromRoots = rebuiltFromRoots(model, whole, projected.A.rows);
    if (fromRoots && isWithinRounding(fromRoots)) return { minimal: fromRoots, tolerance };
    if (isWithinRounding(projected)) return { minimal: projected, tolerance };
  }
  return { minimal: minimalRealization(system, asked), tolerance: asked };
}

/** det G where it is well defined; nowhere unless the response is square and of full rank. */
export const determinantSamples = keptWith((model: FirstOrderModel): DeterminantSample[] => {
  const system = balancedForm(model);
  const isSquare = system.D.rows > 0 && system.D.rows === system.D.cols;
  return isSquare ? modelDeterminantsAt(model, zeroProbes(resolvedPoles(model), model.dt)) : [];
});

/** The determinant of a square response of full rank, with nothing cancelled. */
function factorModel(model: FirstOrderModel, tolerance: number): FactoredForm {
  const system = balancedForm(model);
  if (model.kind === 'transfer-function' && system.D.data.length === 1)
    return factorFraction(fractions(model)[0][0], Boolean(model.dt));
  return factorSystem(system, resolvedPoles(model), invariantZeros(system, Math.min(tolerance, RANK_TOLERANCE)).zeros);
}

/** A system matrix this near to losing rank, relatively, has lost it but for rounding. */
const SINGULAR = 20 * EPSILON;

/** The zeros of a response that has no determinant, with a scattered multiple one put together. */
function zerosByRank(system: System, tolerance: number): { zeros: Complex[]; normalRank: number } {
  const { zeros, normalRank } = invariantZeros(system, Math.min(tolerance, RANK_TOLERANCE));
  const isMultiple = (cluster: Cluster): boolean =>
    isTightRing(cluster) && distanceFromZero(system, cluster.centre, normalRank) <= SINGULAR;
  return { zeros: mergeClusters(zeros, (cluster) => (isMultiple(cluster) ? cluster.centre : null)), normalRank };
}

/** `asked` is the rank tolerance. */
export function structureOf(model: FirstOrderModel, asked: number): ModelStructure {
  const system = balancedForm(model);
  const { A, D, dt } = system;
  const whole = determinantSamples(model).length > 0 ? factorModel(model, asked) : undefined;
  const { minimal, tolerance } = faithfulMinimal(model, asked, whole);
  const ofOwnStates = model.kind === 'state-space' && {
    ...hiddenModes(model, tolerance),
    invariantZeros: (whole ?? zerosByRank(system, asked)).zeros,
  };
  const common = { tolerance, minimal: toModel(minimal, model), ...ofOwnStates };
  const hasOneChannel = D.data.length === 1;
  if (whole) {
    // A hidden mode is a pole and a zero of the whole model, whose own matrices know them better than the projected ones.
    const { poles, zeros } = withoutNearestPairs(whole, A.rows - minimal.A.rows, dt).form;
    return { ...common, poles, zeros, normalRank: D.rows, gain: hasOneChannel ? gainOf(whole) : undefined };
  }
  const { zeros, normalRank } = zerosByRank(minimal, tolerance);
  return { ...common, poles: resolvePoles(minimal.A, dt), zeros, normalRank, gain: hasOneChannel ? 0 : undefined };
}

/** A tolerance within this factor of the one used is as good a choice. */
const CLOSE_CALL = 100;

/** A neighbouring tolerance that gives a model of another order with the same response, if there is one. */
export function findRivalOrder(
  model: FirstOrderModel,
  { tolerance, minimal }: ModelStructure,
): { tolerance: number; order: number } | undefined {
  for (const other of [tolerance * CLOSE_CALL, tolerance / CLOSE_CALL]) {
    const rival = minimalRealization(balancedForm(model), other);
    if (rival.A.rows === minimal.A.rows) continue;
    if (gapFromModel(model, responseOf(toModel(rival))) > sameResponseLimit(tolerance)) continue;
    return { tolerance: other, order: rival.A.rows };
  }
  return undefined;
}
