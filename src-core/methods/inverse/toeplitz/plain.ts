/** A symmetric Toeplitz matrix with given eigenvalues. */
import type { Context } from '../../../base/context';
import { refuseModel, refuseOption } from '../../../base/errors';
import { requireDenseOrder } from '../../../base/limits';
import { sum, vectorOf } from '../../../linalg/vector';
import { allEigenvalues, type SpectrumModel } from '../../../models/spectrum';
import { continuation, trenchColumn, type ContinuationSettings } from './continuation';
import { isospectralFlow } from './flow';
import { liftByCayley, liftByOrdering } from './lifts';
import { ToeplitzProblem } from './problem';
import { ToeplitzSearch, type ToeplitzAnswer } from './search';
import { ToeplitzStructure, type ByParity } from './structure';

/** `auto` skips ρ = 0, which is plain Newton and needs a near start. */
const AUTO_FIRST_RHO = 0.1;
/** When continuation fails, `auto` tries so many starts, each for so many steps. Empirical. */
const FALLBACK = { starts: 40, steps: 40 };

export type ToeplitzMethod = 'continuation' | 'cayley' | 'local-ordering' | 'global-ordering' | 'isospectral-flow';
/** Trench's start, Laurie's, or a first column. */
export type ToeplitzStart = 'trench' | 'laurie' | Float64Array;

export interface InverseToeplitzSettings extends Omit<ContinuationSettings, 'rho'> {
  method: ToeplitzMethod | 'auto';
  start: ToeplitzStart;
  /** On the error of the eigenvalues, over the norm of the targets less their mean. */
  tolerance: number;
  /** For the lifts. */
  maxIterations: number;
  rho?: number;
}

/** What ran last, and the normalised generator if it found one. */
interface Attempt {
  method: ToeplitzMethod;
  generator?: Float64Array | null;
  rho?: number;
}

export function plainProblemOf(model: SpectrumModel): ToeplitzProblem {
  const eigenvalues = allEigenvalues(model);
  requireDenseOrder(eigenvalues.length);
  return new ToeplitzProblem(new ToeplitzStructure(1, eigenvalues.length), eigenvalues);
}

/** The two lists of a plain Toeplitz matrix, as four classes. */
export function evenAndOdd(even: Float64Array, odd: Float64Array): ByParity {
  return [even, odd, new Float64Array(0), new Float64Array(0)];
}

/** Normalised. A bare list alternates, with the largest value even. */
export function targetsByParity(model: SpectrumModel, problem: ToeplitzProblem): ByParity {
  const { targets } = problem;
  const { order: n, sizes } = problem.structure;
  if (model.eigenvalues?.length) {
    const even = targets.filter((_, i) => (n - i) % 2 === 1);
    const odd = targets.filter((_, i) => (n - i) % 2 === 0);
    return evenAndOdd(even, odd);
  }
  const { even = new Float64Array(0), odd = new Float64Array(0) } = model;
  if (even.length !== sizes[0] || odd.length !== sizes[1]) {
    refuseModel(
      'even',
      `Order ${n} needs ${sizes[0]} even and ${sizes[1]} odd values, not ${even.length} and ${odd.length}.`,
    );
  }
  return evenAndOdd(problem.normalizeValues(even).sort(), problem.normalizeValues(odd).sort());
}

export function keepsParities(method: ToeplitzMethod | 'auto'): boolean {
  return method !== 'global-ordering' && method !== 'isospectral-flow';
}

function startingColumn(start: ToeplitzStart, problem: ToeplitzProblem, [even, odd]: ByParity): Float64Array {
  const n = problem.structure.order;
  if (typeof start !== 'string') {
    if (start.length !== n) refuseOption('start', `start has ${start.length} entries, but the order is ${n}.`);
    return problem.normalizeGenerator(start);
  }
  const column = start === 'trench' ? trenchColumn(n) : vectorOf(n, (r) => (r === 1 ? 1 : 0));
  // Both starts have their largest eigenvalue even. At an even order, negating them makes it odd.
  const sign = n % 2 === 0 && sum(odd) > sum(even) ? -1 : 1;
  return problem.structure.withUnitNorm(column).map((value) => sign * value);
}

function orderFromManyStarts(search: ToeplitzSearch, first: Float64Array, targets: ByParity): Float64Array | null {
  for (let k = 0; k < FALLBACK.starts; k++) {
    const start = k === 0 ? first : search.randomStart();
    const generator = liftByOrdering(search, search.problem.decompose(start), targets, FALLBACK.steps);
    if (generator) return generator;
  }
  return null;
}

function attempt(
  search: ToeplitzSearch,
  first: Float64Array,
  targets: ByParity,
  settings: InverseToeplitzSettings,
  context: Context,
): Attempt {
  const { problem } = search;
  const { maxIterations } = settings;
  const isAuto = settings.method === 'auto';
  const method = settings.method === 'auto' ? 'continuation' : settings.method;
  // Equal targets are met by a multiple of the identity, whatever the normalised generator.
  if (problem.spread === 0) return { method, generator: first };

  const start = problem.decompose(
    method === 'isospectral-flow' ? isospectralFlow(problem.targets, context.progress) : first,
  );
  switch (method) {
    case 'cayley':
      return { method, generator: liftByCayley(search, start, targets, maxIterations) };
    case 'local-ordering':
      return { method, generator: liftByOrdering(search, start, targets, maxIterations) };
    case 'global-ordering':
    case 'isospectral-flow':
      return { method, generator: liftByOrdering(search, start, null, maxIterations) };
    case 'continuation': {
      const rho = settings.rho ?? (isAuto ? AUTO_FIRST_RHO : 0);
      const found = continuation(search, start, targets, { ...settings, rho });
      if (found || !isAuto) return { method, ...found };
      return { method: 'local-ordering', generator: orderFromManyStarts(search, first, targets) };
    }
  }
}

/**
 * Needs: the eigenvalues, as a bare list or by parity. Only interlaced parities are sure to have a
 * solution.
 * Returns: one of the solutions, of which there are usually several.
 * Fails: it refuses, and names the least error that it reached.
 * Method: Trench's `continuation`, Chu's lifts or Chu's flow. `auto` falls back from continuation
 * to local ordering.
 * Cost: O(n³) a step.
 */
export function solveInverseToeplitz(
  model: SpectrumModel,
  settings: InverseToeplitzSettings,
  context: Context,
): ToeplitzAnswer & { method: ToeplitzMethod; rho?: number } {
  const problem = plainProblemOf(model);
  const targets = targetsByParity(model, problem);
  const first = startingColumn(settings.start, problem, targets);
  const search = new ToeplitzSearch(problem, settings.tolerance, context);
  const { method, generator, rho } = attempt(search, first, targets, settings, context);
  if (!generator) return search.giveUp('Only interlaced parities are sure to have a solution.');
  return { ...search.answerWith(generator, keepsParities(method) ? targets : null), method, rho };
}
