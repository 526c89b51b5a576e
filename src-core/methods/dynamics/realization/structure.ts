/** The ranks, poles and zeros of a model. O(n³). */
import { keptWith } from '../../../base/lazy';
import { oneNorm, zeros } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import { EPSILON, type Complex } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import type { StateSpaceModel } from '../../../models/state-space';
import { dual, toModel, type System } from '../../../models/system';
import { fractions } from '../../../models/transfer-function';
import { sharpenValues } from '../../../numerics/assignment';
import { isTightRing, mergeClusters } from '../../../numerics/roots/clusters';
import { staircase, type Staircase } from '../../../numerics/staircase';
import type { FirstOrderModel } from '../dynamic-model';
import { probePoints } from '../frequency/probes';
import { responseGap, responseOf, strictly, type Response } from '../frequency/response-gap';
import { factorFraction, gainOf, withoutNearestPairs, type FactoredForm } from '../roots/factored';
import { instability, isStable } from '../roots/poles';
import { resolvePoles } from '../roots/system-poles';
import { factorSystem, modelDeterminantsAt, zeroProbes, type Sample } from '../roots/system-zeros';
import { distanceFromZero, invariantZeros, scaleSignals } from '../roots/zeros';
import { balancedForm } from './balanced-form';
import { FALLING_TOLERANCES, minimalRealization, RANK_TOLERANCE } from './minimal';
import { reachedSubspace, unreachedPoles } from './repeated-modes';
import { realizeFactored } from './sections';

export interface HiddenModes {
  controllableOrder: number;
  observableOrder: number;
  controllabilityIndices: number[];
  observabilityIndices: number[];
  uncontrollablePoles: Complex[];
  unobservablePoles: Complex[];
  stabilizable: boolean;
  detectable: boolean;
}

export interface StructureFields extends Partial<HiddenModes> {
  tolerance: number;
  minimal: StateSpaceModel;
  poles: Complex[];
  zeros: Complex[];
  normalRank: number;
  gain?: number;
  invariantZeros?: Complex[];
}

export const allPoles = keptWith((model: FirstOrderModel): Complex[] => resolvePoles(balancedForm(model).A, model.dt));

const gapFrom = (model: FirstOrderModel, response: Response): number =>
  responseGap(probePoints(allPoles(model), model.dt, 3), response, responseOf(model));

/** How far the response of a smaller system is from the model's, across the band of the model's poles. */
export const minimalGap = (model: FirstOrderModel, minimal: StateSpaceModel): number =>
  gapFrom(model, responseOf(minimal));

export const sameResponseLimit = (tolerance: number): number => Math.max(1e-7, 1e3 * tolerance);

/** A pole and a zero this near cancel, relative to their distance from s = 0 or z = 1. */
const CANCELLING = 1e-6;

/**
 * Projecting onto the minimal states mixes them, which can bury the tiny response of a stiff model. One channel is then
 * built anew from the poles and zeros that are left.
 */
function rebuilt(model: FirstOrderModel, whole: FactoredForm | undefined, order: number): System | undefined {
  if (!whole || balancedForm(model).D.data.length !== 1) return undefined;
  const { form, widestGap } = withoutNearestPairs(whole, whole.poles.length - order, model.dt);
  return form.poles.length === order && widestGap <= CANCELLING ? realizeFactored(form, model.dt) : undefined;
}

function faithfulMinimal(
  model: FirstOrderModel,
  asked: number,
  whole?: FactoredForm,
): { minimal: System; tolerance: number } {
  const system = balancedForm(model);
  const limit = sameResponseLimit(asked);
  const isExact = (part: System): boolean => gapFrom(model, strictly(responseOf(toModel(part)))) <= limit;
  const isWithinRounding = (part: System): boolean => minimalGap(model, toModel(part)) <= limit;
  for (const tolerance of asked === RANK_TOLERANCE ? FALLING_TOLERANCES : []) {
    const projected = minimalRealization(system, tolerance);
    if (projected.A.rows === system.A.rows || isExact(projected)) return { minimal: projected, tolerance };
    const minimal = [rebuilt(model, whole, projected.A.rows), projected].find((part) => part && isWithinRounding(part));
    if (minimal) return { minimal, tolerance };
  }
  return { minimal: minimalRealization(system, asked), tolerance: asked };
}

/** The k-th index is the number of blocks with at least k rows. */
const indicesOf = ({ blockSizes }: Staircase): number[] =>
  indices(blockSizes[0] ?? 0).map((k) => blockSizes.filter((size) => size > k).length);

export function decays({ A, dt }: System, poles: readonly Complex[]): boolean {
  return poles.every((pole) => instability(pole, dt) < -20 * EPSILON * (oneNorm(A) || 1)) && isStable(A, poles, dt);
}

interface Reach {
  order: number;
  indices: number[];
  hidden: Complex[];
}

function reachOf(system: System, poles: readonly Complex[], tolerance: number): Reach {
  const { A, B } = scaleSignals({ ...system, D: zeros(system.D.rows, system.D.cols) });
  const size = oneNorm(A) || 1;
  const { basis, hiddenPoles } = reachedSubspace(A, B, tolerance, size);
  const reached = staircase(transposeTimes(basis, multiply(A, basis)), transposeTimes(basis, B), tolerance * size);
  // Mixing the states costs the slow poles of a stiff model their digits, so the hidden ones are taken from `poles`.
  const hidden = [...hiddenPoles, ...unreachedPoles(reached)];
  return { order: reached.order, indices: indicesOf(reached), hidden: sharpenValues(hidden, poles) ?? hidden };
}

function hiddenModes(model: FirstOrderModel, tolerance: number): HiddenModes {
  const system = balancedForm(model);
  const reached = reachOf(system, allPoles(model), tolerance);
  const seen = reachOf(dual(system), allPoles(model), tolerance);
  return {
    controllableOrder: reached.order,
    observableOrder: seen.order,
    controllabilityIndices: reached.indices,
    observabilityIndices: seen.indices,
    uncontrollablePoles: reached.hidden,
    unobservablePoles: seen.hidden,
    stabilizable: decays(system, reached.hidden),
    detectable: decays(system, seen.hidden),
  };
}

/** det G where it is well defined; nowhere unless the response is square and of full rank. */
export const determinantSamples = keptWith((model: FirstOrderModel): Sample[] => {
  const system = balancedForm(model);
  const isSquare = system.D.rows > 0 && system.D.rows === system.D.cols;
  return isSquare ? modelDeterminantsAt(model, zeroProbes(allPoles(model), model.dt)) : [];
});

/** The determinant of a square response of full rank, with nothing cancelled. */
function factorModel(model: FirstOrderModel, tolerance: number): FactoredForm {
  const system = balancedForm(model);
  if (model.kind === 'transfer-function' && system.D.data.length === 1)
    return factorFraction(fractions(model)[0][0], Boolean(model.dt));
  return factorSystem(system, allPoles(model), invariantZeros(system, Math.min(tolerance, RANK_TOLERANCE)).zeros);
}

/** The zeros of a response that has no determinant, with a scattered multiple one put together. */
function zerosOf(system: System, tolerance: number): ReturnType<typeof invariantZeros> {
  const { zeros, normalRank } = invariantZeros(system, Math.min(tolerance, RANK_TOLERANCE));
  const merged = mergeClusters(zeros, (cluster) =>
    isTightRing(cluster) && distanceFromZero(system, cluster.centre, normalRank) <= 20 * EPSILON
      ? cluster.centre
      : null,
  );
  return { zeros: merged, normalRank };
}

export function structureOf(model: FirstOrderModel, asked: number): StructureFields {
  const system = balancedForm(model);
  const { A, D, dt } = system;
  const whole = determinantSamples(model).length > 0 ? factorModel(model, asked) : undefined;
  const { minimal, tolerance } = faithfulMinimal(model, asked, whole);
  const common = {
    tolerance,
    minimal: toModel(minimal, model),
    ...(model.kind === 'state-space' && {
      ...hiddenModes(model, tolerance),
      invariantZeros: (whole ?? zerosOf(system, asked)).zeros,
    }),
  };
  const isChannel = D.data.length === 1;
  if (whole) {
    // A hidden mode is a pole and a zero of the whole model, whose own matrices know them better than the projected ones.
    const { poles, zeros } = withoutNearestPairs(whole, A.rows - minimal.A.rows, dt).form;
    return { ...common, poles, zeros, normalRank: D.rows, gain: isChannel ? gainOf(whole) : undefined };
  }
  const transmission = zerosOf(minimal, tolerance);
  return { ...common, poles: resolvePoles(minimal.A, dt), ...transmission, gain: isChannel ? 0 : undefined };
}
