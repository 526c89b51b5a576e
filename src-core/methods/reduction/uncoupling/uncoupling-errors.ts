/** Tests an uncoupling: the change of states on random vectors, the poles of each block, and the response. */
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import { eigenvalues } from '../../../linalg/eigen';
import { factorLU } from '../../../linalg/lu';
import * as dense from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import { qr } from '../../../linalg/qr';
import { randomMatrix } from '../../../linalg/random-matrix';
import { twoNorm } from '../../../linalg/svd';
import type { Complex, Matrix } from '../../../linalg/types';
import { indices, maxAbs, maximum, norm, sortedIndices, sum, vectorOf } from '../../../linalg/vector';
import { probesFor, spectrumMiss } from '../../../numerics/characteristic';
import { MEASURES } from './bands';
import type { Uncoupling, UncouplingRequest } from './uncouple';
import { statesUnderConstantInput, type UncouplingStates } from './working-states';

/**
 * Up to this order the whole model's response is computed again, which beyond it would cost more
 * than the run.
 */
export const MAX_SIMULATED_ORDER = 150;
/** The response is tested at up to this many of its times, spread evenly. */
const TESTED_TIMES = 8;
/** Only this many projector norms, the largest, are estimated again. */
const TESTED_PROJECTORS = 2;
/** Steps of that estimate; enough for the 5 % to which it is compared. */
const KRYLOV_STEPS = 8;
/** With a larger condition number, solving with T says nothing. */
const MAX_CONDITION = 1e9;

const { frobeniusNorm } = dense;

const relative = (gap: number, size: number): number => (gap === 0 ? 0 : gap / size);

/** The first state of each block, and last their number. */
const startsOf = ({ blocks }: Uncoupling): number[] =>
  indices(blocks.length + 1).map((k) => sum(blocks.slice(0, k).map(({ A }) => A.rows)));

/** The other tests may run only if this holds. */
export function sizesAddUp({ standard }: UncouplingStates, uncoupling: Uncoupling): boolean {
  const { T, cuts, blocks } = uncoupling;
  const n = standard.A.rows;
  return T.cols === n && startsOf(uncoupling).at(-1) === n && blocks.length === cuts.length + 1;
}

/** Weights that take the units out of the model's own states. */
export function stateWeights(states: UncouplingStates): Float64Array {
  const n = states.standard.A.rows;
  const lengths = states.toModel(dense.identity(n));
  return vectorOf(n, (i) => 1 / norm(dense.row(lengths, i)));
}

/** X ↦ T⁻¹X, or with T'. */
type SolveWithT = (X: Matrix, transposed?: boolean) => Matrix;

/** Undefined if T is too ill-conditioned to solve with. */
export function solverFor(T: Matrix, weights: Float64Array): SolveWithT | undefined {
  const weighted = (X: Matrix): Matrix => dense.scaleSides(weights, X, null);
  const factors = factorLU(weighted(T));
  if (!(factors.reciprocalCondition() * MAX_CONDITION > 1)) return undefined;
  return (X, transposed) => (transposed ? weighted(factors.solve(X, true)) : factors.solve(weighted(X)));
}

/** What the blocks leave out of AT = T diag(blocks), B = T [B₁; B₂; …] and CT = [C₁ C₂ …], relatively. */
export function couplingError(
  { standard }: UncouplingStates,
  { T, blocks }: Uncoupling,
  weights: Float64Array,
  random: Random,
): number {
  const scales = weights.map((weight) => 1 / weight);
  const A = dense.scaleSides(weights, standard.A, scales);
  const B = dense.scaleSides(weights, standard.B, null);
  const C = dense.scaleSides(null, standard.C, scales);
  const V = dense.scaleSides(weights, T, null);
  const blockA = dense.blockDiagonal(...blocks.map((band) => band.A));
  const blockB = dense.stack(...blocks.map((band) => band.B));
  const blockC = dense.sideBySide(...blocks.map((band) => band.C));

  const probe = randomMatrix(random, V.cols, 2);
  const image = multiply(V, probe);
  const gapOfA = dense.subtract(multiply(A, image), multiply(V, multiply(blockA, probe)));
  const gapOfB = dense.subtract(multiply(V, blockB), B);
  const gapOfC = dense.subtract(multiply(C, image), multiply(blockC, probe));
  const size = frobeniusNorm(V);
  return maximum([
    relative(frobeniusNorm(gapOfA), frobeniusNorm(A) * size),
    ...indices(B.cols).map((j) => relative(norm(dense.column(gapOfB, j)), size * norm(dense.column(blockB, j)))),
    ...indices(C.rows).map((i) => relative(norm(dense.row(gapOfC, i)), size * norm(dense.row(C, i)))),
  ]);
}

/** Cuts that are not the given ones, or not the mean of the poles above the last cut. */
function misplacedCuts(cuts: number[], poles: Complex[][], asked: UncouplingRequest['cuts']): number {
  if (typeof asked !== 'number') return Number(cuts.join() !== asked.join());
  if (cuts.length !== asked - 1) return 1;
  const isMean = (cut: number, k: number): boolean => {
    const above = poles.slice(k).flat();
    return Math.abs(sum(above.map(({ re }) => re - cut))) <= 1e-6 * sum(above.map(complex.abs));
  };
  return cuts.filter((cut, k) => !isMean(cut, k)).length;
}

/**
 * A block of the Schur method is triangular to rounding but for 2 × 2 bumps, and shows its poles on
 * the diagonal.
 */
function polesOf(A: Matrix): Complex[] {
  const n = A.rows;
  const rounding = 1e-12 * frobeniusNorm(A);
  const isBump = (k: number): boolean => k >= 0 && k + 1 < n && Math.abs(dense.entry(A, k + 1, k)) > rounding;
  const isTriangular = indices(n).every(
    (k) => maxAbs(dense.column(A, k).subarray(k + 2)) <= rounding && !(isBump(k) && isBump(k + 1)),
  );
  if (!isTriangular) return eigenvalues(A);
  return indices(n).flatMap((k) => {
    if (isBump(k)) return eigenvalues(dense.block(A, k, k + 2, k, k + 2));
    return isBump(k - 1) ? [] : [complex.of(dense.entry(A, k, k))];
  });
}

/**
 * The blocks' poles that are outside their band, the misplaced cuts, and one more if the poles are
 * not the model's.
 */
export function countBandFaults(
  states: UncouplingStates,
  { cuts, blocks }: Uncoupling,
  request: UncouplingRequest,
): number {
  const poles = blocks.map(({ A }) => polesOf(A));
  const edges = [-Infinity, ...cuts, Infinity];
  const strays = poles.flatMap((own, k) =>
    own.map(MEASURES[request.by]).filter((value) => !(value > edges[k] && value < edges[k + 1])),
  );
  // In a companion form AT = T diag(blocks) holds to rounding even for poles that are far off.
  const all = poles.flat();
  const areModelPoles = !states.isChanged || spectrumMiss(states.balanced.A, all, probesFor(all, 1e-4, 1)) <= 1e-6;
  return strays.length + misplacedCuts(cuts, poles, request.cuts) + Number(!areModelPoles);
}

/** The norm of T_k (T⁻¹)_k from below, on a block Krylov space. */
function projectorNormOf(T: Matrix, solve: SolveWithT, from: number, to: number, random: Random): number {
  if (from === to) return 0;
  const inBand = vectorOf(T.cols, (j) => Number(j >= from && j < to));
  const project = (X: Matrix): Matrix => multiply(T, dense.scaleSides(inBand, solve(X), null));
  const projectBack = (X: Matrix): Matrix => solve(dense.scaleSides(inBand, transposeTimes(T, X), null), true);
  const directions = [randomMatrix(random, T.rows, Math.min(2, T.rows))];
  while (directions.length < KRYLOV_STEPS) directions.push(qr(projectBack(project(directions.at(-1)!))).Q);
  return twoNorm(project(qr(dense.sideBySide(...directions.reverse())).Q));
}

/** How far the largest projector norms are from estimates that use T alone, relatively. */
export function projectorError(uncoupling: Uncoupling, solve: SolveWithT, random: Random): number {
  const starts = startsOf(uncoupling);
  const stated = uncoupling.blocks.map(({ projectorNorm }) => projectorNorm);
  const largest = sortedIndices(stated).slice(-TESTED_PROJECTORS);
  const gaps = largest.map((k) => {
    const estimate = projectorNormOf(uncoupling.T, solve, starts[k], starts[k + 1], random);
    return relative(Math.abs(estimate - stated[k]), estimate);
  });
  return maximum(gaps);
}

/** The largest part of a band's share that lies in the states of other bands. */
function strayShare(uncoupling: Uncoupling, shares: Matrix[], solve: SolveWithT): number {
  const starts = startsOf(uncoupling);
  const strays = shares.map((share, k) => {
    const z = solve(share);
    const isOutside = vectorOf(z.rows, (j) => Number(j < starts[k] || j >= starts[k + 1]));
    return relative(frobeniusNorm(dense.scaleSides(isOutside, z, null)), frobeniusNorm(z));
  });
  return maximum(strays);
}

/**
 * How far the shares are from lying in their bands, from adding up, and in a small model from its
 * own response.
 */
export function shareError(
  states: UncouplingStates,
  uncoupling: Uncoupling,
  { times, x0, u }: Required<UncouplingRequest>,
  weights: Float64Array,
  solve?: SolveWithT,
): number {
  const count = Math.min(times.length, TESTED_TIMES);
  const places = indices(count).map((k) => Math.round((k * (times.length - 1)) / Math.max(1, count - 1)));
  const atTestedTimes = (x: Matrix): Matrix => dense.transpose(dense.select(x, places, null));
  const sizeOf = (X: Matrix): number => frobeniusNorm(dense.scaleSides(weights, X, null));
  const total = atTestedTimes(uncoupling.x!);
  const shares = uncoupling.blocks.map(({ x }) => atTestedTimes(x!));

  const gaps = [sizeOf(shares.reduce((rest, share) => dense.subtract(rest, share), total))];
  if (x0.rows <= MAX_SIMULATED_ORDER) {
    const { balanced } = states;
    const tested = Float64Array.from(places, (place) => times[place]);
    const whole = states.toModel(
      statesUnderConstantInput(balanced, states.fromModel(x0), u, tested, Boolean(balanced.dt)),
    );
    // An unstable mode that the start does not excite may overflow in the whole model alone.
    if (Number.isFinite(sizeOf(whole))) gaps.push(sizeOf(dense.subtract(whole, total)));
  }
  // Shares that cancel leave their rounding in the sum.
  const size = Math.max(sizeOf(total), sizeOf(x0), 1e-8 * sum(shares.map(sizeOf)));
  return Math.max(relative(maximum(gaps), size), solve ? strayShare(uncoupling, shares, solve) : 0);
}
