/**
 * A real change of states T that makes a dense model's A block diagonal, with one block for each
 * band of its poles. Refuses a pole on a cut, and bands that cannot be told apart. The accuracy
 * falls as the projector norms rise. O(n³) a cut; bands.ts holds the two methods.
 */
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { requireDenseEntries } from '../../../base/limits';
import * as complex from '../../../linalg/complex';
import { eigenvalues } from '../../../linalg/eigen';
import { factorLU } from '../../../linalg/lu';
import { add, block, identity, sideBySide, transpose } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { triangularFactor } from '../../../linalg/qr';
import { twoNorm } from '../../../linalg/svd';
import type { Complex, Matrix } from '../../../linalg/types';
import { allFinite, indexOfMaximum, maximum } from '../../../linalg/vector';
import { schurBands, signBands, type Measure } from './bands';
import { statesUnderConstantInput, type UncouplingStates } from './working-states';

export interface UncouplingRequest {
  method: 'sign' | 'schur';
  by: Measure;
  /** The cuts, rising; or the number of bands. */
  cuts: number[] | number;
  /**
   * If given, the response from `x0` under the constant input `u` is found too. A sampled model's
   * times count steps.
   */
  times?: Float64Array;
  x0: Matrix;
  u: Matrix;
}

export interface BandBlock {
  A: Matrix;
  B: Matrix;
  C: Matrix;
  /** In the model's own states. */
  projectorNorm: number;
  /** Its share of the response, a row a time. */
  x?: Matrix;
}

export interface Uncoupling {
  cuts: number[];
  T: Matrix;
  blocks: BandBlock[];
  /** Of the sign iteration, for each cut. */
  iterations?: number[];
  /** The model's states, a row a time. */
  x?: Matrix;
}

export interface UncouplingOutcome {
  uncoupling: Uncoupling;
  poles: Complex[];
  /** Some band's share is a small difference of large terms, in any units. */
  isOblique: boolean;
}

/** A projector beyond this norm costs six digits. */
const LARGE_PROJECTOR = 1e6;

const normOfProduct = (right: Matrix, left: Matrix): number => twoNorm(multiply(triangularFactor(right), left));

function inverseOfBases(V: Matrix): Matrix {
  const factors = V.cols === V.rows ? factorLU(V) : null;
  if (factors && !factors.singular) return factors.solve(identity(V.rows));
  refuse(
    'no-solution',
    'The bands cannot be told apart: a pole lies too near a cut. Move the cut into a wider gap.',
    'options.cuts',
  );
}

function totalResponse(blocks: BandBlock[]): Matrix {
  const x = blocks.map((band) => band.x!).reduce((total, share) => add(total, share));
  if (allFinite(x.data)) return x;
  refuse('overflow', 'The response overflows: the model is unstable, and the time is too long.', 'options.times');
}

export function uncouple(
  states: UncouplingStates,
  request: UncouplingRequest,
  { progress }: Context,
): UncouplingOutcome {
  const { A, B, C, dt } = states.balanced;
  const { method, by, times, x0, u } = request;
  const poles = method === 'schur' ? states.schur().values : eigenvalues(A);
  const cutting = { A, by, poles, cuts: request.cuts };
  const { cuts, bases, iterations } =
    method === 'schur' ? schurBands(cutting, states.schur()) : signBands(cutting, progress);
  requireDenseEntries('The response', times?.length ?? 0, A.rows, bases.length + 1);

  const V = sideBySide(...bases);
  const W = inverseOfBases(V);
  const uncoupled = multiply(W, A, V);
  const start = states.fromModel(x0);

  const blocks: BandBlock[] = [];
  let isOblique = false;
  let from = 0;
  for (const right of bases) {
    const to = from + right.cols;
    const left = block(W, from, to);
    const ownRight = states.toModel(right);
    const projectorNorm = normOfProduct(ownRight, states.rowsToModel(left));
    // Unlike units of the states make the norm large too, and do no harm.
    if (projectorNorm > LARGE_PROJECTOR && normOfProduct(right, left) > LARGE_PROJECTOR) isOblique = true;
    const band = { A: block(uncoupled, from, to, from, to), B: multiply(left, B), C: multiply(C, right) };
    const z = times && statesUnderConstantInput(band, multiply(left, start), u, times, Boolean(dt));
    blocks.push({ ...band, projectorNorm, x: z && transpose(multiply(ownRight, z)) });
    from = to;
  }

  const x = times && totalResponse(blocks);
  return { uncoupling: { cuts, T: states.toModel(V), blocks, iterations, x }, poles, isOblique };
}

/**
 * A cut by magnitude in the widest relative gap among the middle half of the poles; above them all
 * if there is none.
 */
export function cutInWidestGap(poles: readonly Complex[]): number {
  const sizes = poles.map(complex.abs).sort((a, b) => a - b);
  const middle = sizes.slice(Math.floor(sizes.length / 4), Math.ceil(0.75 * sizes.length) + 1);
  const k = indexOfMaximum(middle.slice(1).map((size, j) => size / (middle[j] || size || 1)));
  const hasGap = k >= 0 && middle[k + 1] > 1.001 * middle[k];
  if (!hasGap) return 2 * maximum([1, ...sizes]);
  return Number(((middle[k] + middle[k + 1]) / 2).toPrecision(5));
}
