/** A symmetric block Toeplitz matrix with Toeplitz blocks that has given eigenvalues. */
import type { Context } from '../../../base/context';
import { refuseModel, refuseOption } from '../../../base/errors';
import { requireDenseOrder } from '../../../base/limits';
import { transpose } from '../../../linalg/matrix';
import { sizeText, type Matrix } from '../../../linalg/types';
import { indices, vectorOf } from '../../../linalg/vector';
import { allEigenvalues, BLOCK_PARITIES, type SpectrumModel } from '../../../models/spectrum';
import { continuation, trenchColumn } from './continuation';
import { leastGap, liftByCayley, liftByOrdering } from './lifts';
import { ToeplitzProblem, type ToeplitzIterate } from './problem';
import { ToeplitzSearch, type ToeplitzAnswer } from './search';
import { ToeplitzStructure, type ByParity } from './structure';

/** What `auto` tries from each start. All of it is empirical. */
const AUTO = {
  liftSteps: 15,
  /** Nearer targets would make the Cayley lift slow. */
  minCayleyGap: 1e-3,
  continuation: { rho: 0.1, rhoStep: 0.2, alpha: 0.1, switchTolerance: 1e-4 },
};
/** Up to this order a start is cheap, so many random ones are tried. */
const MAX_SMALL_ORDER = 36;
const RANDOM_STARTS = { small: 200, large: 5 };

export type BlockToeplitzMethod = 'cayley' | 'local-ordering' | 'continuation';

export interface BlockShape {
  /** l. */
  blocks: number;
  /** k. */
  blockSize: number;
}

export interface InverseBlockToeplitzSettings extends BlockShape {
  method: 'auto' | 'cayley' | 'local-ordering';
  /** A generator, with a row for each block. */
  start?: Matrix;
  /** On the error of the eigenvalues, over the norm of the targets less their mean. */
  tolerance: number;
  /** For a named method. */
  maxIterations: number;
}

export function blockProblemOf(model: SpectrumModel, { blocks: l, blockSize: k }: BlockShape): ToeplitzProblem {
  const eigenvalues = allEigenvalues(model);
  const n = eigenvalues.length;
  if (n !== l * k)
    refuseOption('blocks', `The count of eigenvalues is ${n}, but ${l} blocks of size ${k} need ${l * k}.`);
  requireDenseOrder(n);
  return new ToeplitzProblem(new ToeplitzStructure(l, k), eigenvalues);
}

/** The squarest shape for a bare list, or else one whose classes have the given sizes. */
export function proposeShape(model: SpectrumModel): BlockShape {
  const n = allEigenvalues(model).length;

  function fits(l: number): boolean {
    if (n % l !== 0) return false;
    if (model.eigenvalues?.length) return l * l <= n;
    const { sizes } = new ToeplitzStructure(l, n / l);
    return BLOCK_PARITIES.every((name, c) => sizes[c] === (model[name]?.length ?? 0));
  }

  const blocks = indices(n + 1).findLast(fits) ?? 1;
  return { blocks, blockSize: n / blocks };
}

/** The normalised targets by class; null for a bare list. */
export function givenClasses(model: SpectrumModel, problem: ToeplitzProblem): ByParity | null {
  if (model.eigenvalues?.length) return null;
  return BLOCK_PARITIES.map((name, c) => {
    const values = model[name] ?? new Float64Array(0);
    const size = problem.structure.sizes[c];
    if (values.length !== size)
      refuseModel(name, `The count of ${name} is ${values.length}, but these blocks need ${size}.`);
    return problem.normalizeValues(values).sort();
  });
}

/** The weighted Kronecker sum of Trench's starts across the blocks and within them. */
function kroneckerStart(structure: ToeplitzStructure, acrossWeight: number, withinWeight: number): Float64Array {
  const { l, k, order } = structure;
  const across = new ToeplitzStructure(1, l).withUnitNorm(trenchColumn(l));
  const within = new ToeplitzStructure(1, k).withUnitNorm(trenchColumn(k));
  const generator = vectorOf(order, (at) => {
    if (at < k) return withinWeight * within[at];
    return at % k === 0 ? acrossWeight * across[at / k] : 0;
  });
  return structure.withUnitNorm(generator);
}

/**
 * The user's start; two in which the coupling of one direction is far the stronger; then random
 * ones.
 */
function* starts(search: ToeplitzSearch, given?: Matrix): Generator<Float64Array> {
  const { structure } = search.problem;
  const { l, k, order } = structure;
  if (given) yield search.problem.normalizeGenerator(transpose(given).data);
  yield kroneckerStart(structure, l ** 1.5 * k, Math.sqrt(k));
  yield kroneckerStart(structure, Math.sqrt(l), k ** 1.5 * l);
  const randomCount = order <= MAX_SMALL_ORDER ? RANDOM_STARTS.small : RANDOM_STARTS.large;
  for (let count = 0; count < randomCount; count++) yield search.randomStart();
}

/** What ran last, and the normalised generator if it found one. */
interface Attempt {
  method: BlockToeplitzMethod;
  generator?: Float64Array | null;
}

function tryAllMethods(search: ToeplitzSearch, start: ToeplitzIterate, targets: ByParity): Attempt {
  const byCayley = leastGap(targets) > AUTO.minCayleyGap && liftByCayley(search, start, targets, AUTO.liftSteps);
  if (byCayley) return { method: 'cayley', generator: byCayley };
  const byOrdering = liftByOrdering(search, start, targets, AUTO.liftSteps);
  if (byOrdering) return { method: 'local-ordering', generator: byOrdering };
  return {
    method: 'continuation',
    generator: continuation(search, start, targets, AUTO.continuation)?.generator,
  };
}

function attempt(
  search: ToeplitzSearch,
  start: ToeplitzIterate,
  targets: ByParity,
  settings: InverseBlockToeplitzSettings,
): Attempt {
  const { method, maxIterations } = settings;
  // Equal targets are met by a multiple of the identity, whatever the normalised generator.
  if (search.problem.spread === 0)
    return { method: method === 'auto' ? 'local-ordering' : method, generator: start.generator };
  if (method === 'auto') return tryAllMethods(search, start, targets);
  const lift = method === 'cayley' ? liftByCayley : liftByOrdering;
  return { method, generator: lift(search, start, targets, maxIterations) };
}

/**
 * Needs: lk eigenvalues, as a bare list or by class. A bare list takes the classes of each start,
 * by rank.
 * Returns: one of the solutions.
 * Fails: it refuses, and names the least error that it reached. Some partitions into classes have
 * no solution.
 * Method: Newton's method from the first start alone, or under `auto` from one start after another.
 * Reference: Liu, Zhang, Ferreira and Ralha, "On inverse eigenvalue problems for block Toeplitz
 * matrices with Toeplitz blocks", 2010.
 * Cost: O(n³) a step.
 */
export function solveInverseBlockToeplitz(
  model: SpectrumModel,
  settings: InverseBlockToeplitzSettings,
  context: Context,
): ToeplitzAnswer & { method: BlockToeplitzMethod } {
  const { blocks: l, blockSize: k, start } = settings;
  const problem = blockProblemOf(model, settings);
  if (start && (start.rows !== l || start.cols !== k)) {
    refuseOption('start', `start has the size ${sizeText(start)}, but must be ${l} × ${k}.`);
  }
  const given = givenClasses(model, problem);
  const search = new ToeplitzSearch(problem, settings.tolerance, context);
  for (const candidate of starts(search, start)) {
    const first = problem.decompose(candidate);
    const targets = given ?? problem.targetsByRank(first.values);
    const { method, generator } = attempt(search, first, targets, settings);
    if (generator) return { ...search.answerWith(generator, targets), method };
    if (settings.method !== 'auto') break;
  }
  return search.giveUp('This partition into classes may have no solution. Try a bare list, or another start.');
}
