/**
 * The stability radius of a dissipative Hamiltonian model: the least |Δ|₂ for which BΔC, added to
 * J, R or Q, puts a pole on the imaginary axis. It is one over the largest gain of G along that
 * axis.
 *
 * Returns the radius with a Δ that attains it, or an infinite radius if none was found. Only
 * level-set.ts certifies that it is the least; subspace.ts and support-functions.ts give an upper
 * bound. An undamped mode is refused where it is seen.
 */
import type { Context } from '../../base/context';
import { formatFrequency } from '../../base/format';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { eigenvalues } from '../../linalg/eigen';
import { oneNormOf } from '../../linalg/operations';
import * as sparse from '../../linalg/sparse/matrix';
import type { Complex, ComplexMatrix } from '../../linalg/types';
import type { DissipativeHamiltonianModel } from '../../models/dissipative-hamiltonian';
import { energyForm } from './dense-loop';
import { searchLevelSets } from './level-set';
import { isRealScalar } from './perturbation';
import { perturbationSign, refuseUndamped, sparseResponse } from './plant';
import type { RadiusProblem } from './problem';
import { structuredProjection, twoSidedProjection, type ProjectedModel } from './projections';
import { worstRealPoint } from './real-points';
import { searchSubspaces, spreadFrequencies } from './subspace';
import { minimizeOverSupports } from './support-functions';
import { wholeAxis, type FrequencyInterval, type WorstFrequency } from './worst-frequency';

export type RadiusSearch =
  | { method: 'level-set' }
  | { method: 'subspace' | 'two-sided'; frequencies?: Float64Array }
  | { method: 'support'; interval: FrequencyInterval; curvature: number };

interface SearchOutcome extends WorstFrequency, Partial<ProjectedModel> {
  /** From a subspace method, whose `loop` is then the projected one. */
  dimension?: number;
}

export interface StabilityRadius extends SearchOutcome {
  radius: number;
  /** For the ports of the problem's `plant`; absent if the radius is infinite. */
  searchedDelta?: ComplexMatrix;
  /** The same for the published ports, which are those of `model` too. */
  delta?: complexMatrix.Dense;
}

/** Up to this many states a subspace method computes the poles, to refuse an undamped mode. */
const MAX_TESTED_ORDER = 600;
/** A pole that decays by less than this share of the norm of A is undamped, to rounding. */
const UNDAMPED = 1e-13;

function requireDamped(A: complexMatrix.Dense, poles: readonly Complex[]): void {
  const margin = UNDAMPED * oneNormOf(A);
  const undamped = poles.find(({ re }) => re >= -margin);
  if (undamped) refuseUndamped(formatFrequency(Math.abs(undamped.im)));
}

function searchSparsely(
  problem: RadiusProblem,
  isTwoSided: boolean,
  frequencies: Float64Array | undefined,
  { random, progress }: Context,
): SearchOutcome {
  const { plant, perturbed } = problem;
  if (plant.order <= MAX_TESTED_ORDER) {
    const { A } = energyForm(plant, perturbed);
    requireDamped(A, eigenvalues(A));
  }
  const projection = isTwoSided ? twoSidedProjection(plant, perturbed) : structuredProjection(plant, perturbed);
  const given = frequencies && Array.from(frequencies, (w) => (plant.isReal ? Math.abs(w) : w));
  const found = searchSubspaces(problem, projection, given ?? spreadFrequencies(plant, random), progress);
  return { ...found, dimension: projection.dimension() };
}

function runSearch(problem: RadiusProblem, search: RadiusSearch, context: Context): SearchOutcome {
  if (search.method === 'subspace' || search.method === 'two-sided') {
    return searchSparsely(problem, search.method === 'two-sided', search.frequencies, context);
  }
  const { plant, structure } = problem;
  const loop = problem.loop();
  requireDamped(loop.A, loop.poles);
  if (search.method !== 'support') return { ...searchLevelSets(loop, structure, wholeAxis(plant)), loop };
  if (isRealScalar(structure, loop)) return { ...worstRealPoint(loop, search.interval), loop };
  return { ...minimizeOverSupports(loop, search.interval, search.curvature, context.progress), loop };
}

/** A projected model of the searched plant, with the published ports. */
function withPublishedPorts(model: DissipativeHamiltonianModel, portBasis: ComplexMatrix): DissipativeHamiltonianModel {
  const { adjoint, multiply } = complexMatrix;
  return {
    ...model,
    B: multiply(sparse.toAnyDense(model.B!), adjoint(portBasis)),
    C: multiply(portBasis, sparse.toAnyDense(model.C!)),
  };
}

export function stabilityRadius(problem: RadiusProblem, search: RadiusSearch, context: Context): StabilityRadius {
  const { plant, perturbed, structure, portBasis } = problem;
  const found = runSearch(problem, search, context);
  const radius = 1 / found.gain;
  if (found.gain === 0) return { ...found, radius };

  const G = sparseResponse(plant, perturbed)(plant.resolventAt(found.frequency));
  const searchedDelta = complexMatrix.scale(structure.perturbationFor(G), complex.of(-perturbationSign(perturbed)));
  if (!portBasis) return { ...found, radius, searchedDelta, delta: complexMatrix.realIfPossible(searchedDelta) };
  const delta = complexMatrix.multiply(portBasis, searchedDelta, complexMatrix.adjoint(portBasis));
  const model = found.model && withPublishedPorts(found.model, portBasis);
  return { ...found, radius, searchedDelta, delta: complexMatrix.realIfPossible(delta), model };
}
