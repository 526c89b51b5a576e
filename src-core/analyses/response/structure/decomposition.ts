/** The ranks, poles and zeros of a model. O(n³). */
import { oneNorm, transpose } from '../../../linalg/matrix';
import { EPSILON, type Complex } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import type { ModelOfKind } from '../../../models/model';
import type { StateSpaceModel } from '../../../models/state-space';
import { toModel, type System } from '../../../models/system';
import { probePoints } from '../../../numerics/frequency/probes';
import { keptWith } from '../../../numerics/lazy';
import { minimalRealization, RANK_TOLERANCE, reachability, unreachedPoles } from '../../../numerics/minimal';
import { instability, isStable } from '../../../numerics/poles';
import { factorFraction, gainOf, withoutNearestPairs, type FactoredForm } from '../../../numerics/roots/factored';
import { resolvePoles } from '../../../numerics/roots/system-poles';
import { determinantsAt, factorSystem, zeroProbes, type Sample } from '../../../numerics/roots/system-zeros';
import { balancedForm } from '../../../numerics/sections';
import type { Staircase } from '../../../numerics/staircase';
import { invariantZeros } from '../../../numerics/zeros';
import { fractions } from '../../../models/transfer-function';
import { responseGap, responseOf } from '../../shared/response-gap';

export type Given = ModelOfKind<'state-space' | 'transfer-function'>;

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

export const allPoles = keptWith((model: Given): Complex[] => resolvePoles(balancedForm(model).A, model.dt));

/** How far the response of a smaller system is from the model's, across the band of the model's poles. */
export function minimalGap(model: Given, minimal: StateSpaceModel): number {
  return responseGap(probePoints(allPoles(model), model.dt, 3), responseOf(minimal), responseOf(model));
}

export const sameResponseLimit = (tolerance: number): number => Math.max(1e-7, 1e3 * tolerance);

/** Where the usual tolerance drops a state that the response needs, these are tried in turn. */
const FINER_TOLERANCES = [1e-12, 1e-14, 1e-16];

function faithfulMinimal(model: Given, asked: number): { minimal: System; tolerance: number } {
  const system = balancedForm(model);
  for (const tolerance of asked === RANK_TOLERANCE ? [asked, ...FINER_TOLERANCES] : []) {
    const minimal = minimalRealization(system, tolerance);
    if (minimal.A.rows === system.A.rows || minimalGap(model, toModel(minimal)) <= sameResponseLimit(asked))
      return { minimal, tolerance };
  }
  return { minimal: minimalRealization(system, asked), tolerance: asked };
}

/** The k-th index is the number of blocks with at least k rows. */
const indicesOf = ({ blockSizes }: Staircase): number[] =>
  indices(blockSizes[0] ?? 0).map((k) => blockSizes.filter((size) => size > k).length);

export function decays({ A, dt }: System, poles: readonly Complex[]): boolean {
  return poles.every((pole) => instability(pole, dt) < -20 * EPSILON * (oneNorm(A) || 1)) && isStable(A, poles, dt);
}

function hiddenModes(system: System, tolerance: number): HiddenModes {
  const reached = reachability(system.A, system.B, tolerance);
  const seen = reachability(transpose(system.A), transpose(system.C), tolerance);
  const uncontrollablePoles = unreachedPoles(reached);
  const unobservablePoles = unreachedPoles(seen);
  return {
    controllableOrder: reached.order,
    observableOrder: seen.order,
    controllabilityIndices: indicesOf(reached),
    observabilityIndices: indicesOf(seen),
    uncontrollablePoles,
    unobservablePoles,
    stabilizable: decays(system, uncontrollablePoles),
    detectable: decays(system, unobservablePoles),
  };
}

/** det G where it is well defined; nowhere unless the response is square and of full rank. */
export const determinantSamples = keptWith((model: Given): Sample[] => {
  const system = balancedForm(model);
  const isSquare = system.D.rows > 0 && system.D.rows === system.D.cols;
  return isSquare ? determinantsAt(system, zeroProbes(allPoles(model), model.dt)) : [];
});

/** The determinant of a square response of full rank, with nothing cancelled. */
function factorModel(model: Given, firstZeros: Complex[]): FactoredForm {
  const system = balancedForm(model);
  if (model.kind === 'transfer-function' && system.D.data.length === 1)
    return factorFraction(fractions(model)[0][0], Boolean(model.dt));
  return factorSystem(system, allPoles(model), firstZeros);
}

export function structureOf(model: Given, asked: number): StructureFields {
  const system = balancedForm(model);
  const { A, D, dt } = system;
  const { minimal, tolerance } = faithfulMinimal(model, asked);
  const zerosOf = (part: System): ReturnType<typeof invariantZeros> =>
    invariantZeros(part, Math.min(tolerance, RANK_TOLERANCE));
  const whole = zerosOf(system);
  const own = model.kind === 'transfer-function' ? {} : hiddenModes(system, tolerance);
  const common = { tolerance, minimal: toModel(minimal, model), ...own };
  const withInvariant = (zeros: Complex[]): object =>
    model.kind === 'transfer-function' ? {} : { invariantZeros: zeros };
  if (determinantSamples(model).length > 0) {
    // A hidden mode is a pole and a zero of the whole model, whose own matrices know them better than the projected ones.
    const form = factorModel(model, whole.zeros);
    const { poles, zeros } = withoutNearestPairs(form, A.rows - minimal.A.rows, dt);
    const gain = D.data.length === 1 ? gainOf(form) : undefined;
    return { ...common, poles, zeros, normalRank: D.rows, gain, ...withInvariant(form.zeros) };
  }
  const { zeros, normalRank } = zerosOf(minimal);
  const gain = D.data.length === 1 ? 0 : undefined;
  return { ...common, poles: resolvePoles(minimal.A, dt), zeros, normalRank, gain, ...withInvariant(whole.zeros) };
}
