/** The checks of an uncoupling: the change of states on random vectors, the poles of each block, and the response. */
import { type Random } from '../../../base/random';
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
import { MEASURES, type Measure } from '../../../methods/reduction/uncoupling/bands';
import { respond, type Frame } from '../../../methods/reduction/uncoupling/working-states';
import { probesFor, spectrumMiss } from '../../../numerics/characteristic';
import { checkAtMost, type Check } from '../../analysis';
import type { UncoupleFields } from './analysis';

const { frobeniusNorm } = dense;

/** Up to this order the whole model's response is computed again, which beyond it would cost more than the run. */
const MAX_SIMULATED = 150;
/** Times at which the response is tested, bands whose projector is, and steps of the estimate of its norm. */
const TESTED = { times: 8, bands: 2, steps: 8 };
/** With a larger condition number, solving with T says nothing. */
const MAX_CONDITION = 1e9;

export interface Asked {
  by: Measure;
  /** The cuts, or the number of bands. */
  cuts: number[] | number;
  times?: Float64Array;
  x0: Matrix;
  u: Matrix;
}

type Solve = (X: Matrix, transposed?: boolean) => Matrix;

const relative = (gap: number, size: number): number => (gap === 0 ? 0 : gap / size);

/** The first state of each block, and last their number. */
const startsOf = ({ blocks }: UncoupleFields): number[] =>
  indices(blocks.length + 1).map((k) => sum(blocks.slice(0, k).map(({ A }) => A.rows)));

/** AT = T diag(blocks), B = T [B₁; B₂; …] and CT = [C₁ C₂ …], with the model's states scaled by `weights`. */
function checkCoupling(
  { standard }: Frame,
  { T, blocks }: UncoupleFields,
  weights: Float64Array,
  random: Random,
): Check {
  const scales = weights.map((weight) => 1 / weight);
  const A = dense.scaleSides(weights, standard.A, scales);
  const B = dense.scaleSides(weights, standard.B, null);
  const C = dense.scaleSides(null, standard.C, scales);
  const V = dense.scaleSides(weights, T, null);
  const size = frobeniusNorm(V);
  const probe = randomMatrix(random, V.cols, 2);
  const image = multiply(V, probe);
  const uncoupled = dense.blockDiagonal(...blocks.map((band) => band.A));
  const left = dense.subtract(multiply(A, image), multiply(V, multiply(uncoupled, probe)));
  const inputs = dense.stack(...blocks.map((band) => band.B));
  const inputGaps = dense.subtract(multiply(V, inputs), B);
  const outputGaps = dense.subtract(
    multiply(C, image),
    multiply(dense.sideBySide(...blocks.map((band) => band.C)), probe),
  );
  const gaps = [
    relative(frobeniusNorm(left), frobeniusNorm(A) * size),
    ...indices(B.cols).map((j) => relative(norm(dense.column(inputGaps, j)), size * norm(dense.column(inputs, j)))),
    ...indices(C.rows).map((i) => relative(norm(dense.row(outputGaps, i)), size * norm(dense.row(C, i)))),
  ];
  return checkAtMost(
    'Coupling',
    maximum(gaps),
    1e-10,
    'What the blocks leave out of AT = T diag(blocks), and of B and C, relative to their sizes and that of T.',
    'Move the cuts into wider gaps.',
  );
}

function misplacedCuts(cuts: number[], poles: Complex[][], asked: Asked['cuts']): number {
  if (typeof asked !== 'number') return Number(cuts.join() !== asked.join());
  if (cuts.length !== asked - 1) return 1;
  return cuts.filter((cut, k) => {
    const above = poles.slice(k).flat();
    return !(Math.abs(sum(above.map(({ re }) => re - cut))) <= 1e-6 * sum(above.map(complex.abs)));
  }).length;
}

/** A block of the Schur method is triangular to rounding but for 2 × 2 bumps, and shows its poles on the diagonal. */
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

function checkBands(frame: Frame, { cuts, blocks }: UncoupleFields, asked: Asked): Check {
  const poles = blocks.map(({ A }) => polesOf(A));
  const edges = [-Infinity, ...cuts, Infinity];
  const strays = poles.flatMap((own, k) =>
    own.map(MEASURES[asked.by]).filter((value) => !(value > edges[k] && value < edges[k + 1])),
  );
  let faults = strays.length + misplacedCuts(cuts, poles, asked.cuts);
  // In a companion form AT = T diag(blocks) holds to rounding even for poles that are far off.
  const all = poles.flat();
  if (frame.isChanged && !(spectrumMiss(frame.balanced.A, all, probesFor(all, 1e-4, 1)) <= 1e-6)) faults++;
  return checkBandFaults(faults);
}

function checkBandFaults(faults: number): Check {
  return checkAtMost(
    'Bands',
    faults,
    0,
    "The number of the blocks' poles that are missing or outside their band, and of cuts that are not as asked.",
    'A pole lies too near a cut. Move the cut into a wider gap.',
  );
}

/** The norm of T_k (T⁻¹)_k from below, on a block Krylov space. */
function projectorNormOf(T: Matrix, solve: Solve, from: number, to: number, random: Random): number {
  if (from === to) return 0;
  const inBand = vectorOf(T.cols, (j) => Number(j >= from && j < to));
  const project = (X: Matrix): Matrix => multiply(T, dense.scaleSides(inBand, solve(X), null));
  const projectBack = (X: Matrix): Matrix => solve(dense.scaleSides(inBand, transposeTimes(T, X), null), true);
  const directions = [randomMatrix(random, T.rows, Math.min(2, T.rows))];
  while (directions.length < TESTED.steps) directions.push(qr(projectBack(project(directions.at(-1)!))).Q);
  return twoNorm(project(qr(dense.sideBySide(...directions.reverse())).Q));
}

function checkProjectors(fields: UncoupleFields, solve: Solve, random: Random): Check {
  const starts = startsOf(fields);
  const claimed = fields.blocks.map(({ projectorNorm }) => projectorNorm);
  const gaps = sortedIndices(claimed)
    .slice(-TESTED.bands)
    .map((k) => {
      const estimate = projectorNormOf(fields.T, solve, starts[k], starts[k + 1], random);
      return relative(Math.abs(estimate - claimed[k]), estimate);
    });
  return checkAtMost(
    'Projector norms',
    maximum(gaps),
    0.05,
    'How far the largest projector norms are from estimates that use T alone.',
  );
}

function checkResponse(
  frame: Frame,
  fields: UncoupleFields,
  { times, x0, u }: Required<Asked>,
  weights: Float64Array,
  solve?: Solve,
): Check {
  const count = Math.min(times.length, TESTED.times);
  const places = indices(count).map((k) => Math.round((k * (times.length - 1)) / Math.max(1, count - 1)));
  const columnsOf = (x: Matrix): Matrix => dense.transpose(dense.select(x, places, null));
  const sizeOf = (X: Matrix): number => frobeniusNorm(dense.scaleSides(weights, X, null));
  const total = columnsOf(fields.x!);
  const shares = fields.blocks.map(({ x }) => columnsOf(x!));
  // Shares that cancel leave their rounding in the sum.
  const size = Math.max(sizeOf(total), sizeOf(x0), 1e-8 * sum(shares.map(sizeOf)));
  const gaps = [sizeOf(shares.reduce((rest, share) => dense.subtract(rest, share), total))];
  const isSimulated = x0.rows <= MAX_SIMULATED;
  if (isSimulated) {
    const { balanced } = frame;
    const tested = Float64Array.from(places, (place) => times[place]);
    const whole = frame.toModel(respond(balanced, frame.fromModel(x0), u, tested, Boolean(balanced.dt)));
    // An unstable mode that the start does not excite may overflow in the whole model alone.
    if (Number.isFinite(sizeOf(whole))) gaps.push(sizeOf(dense.subtract(whole, total)));
  }
  const starts = startsOf(fields);
  const strays = shares.map((share, k) => {
    if (!solve) return 0;
    const z = solve(share);
    const outside = vectorOf(z.rows, (j) => Number(j < starts[k] || j >= starts[k + 1]));
    return relative(frobeniusNorm(dense.scaleSides(outside, z, null)), frobeniusNorm(z));
  });
  return checkAtMost(
    isSimulated ? 'Response' : 'Shares of the response',
    Math.max(relative(maximum(gaps), size), maximum(strays)),
    1e-6,
    `How far the shares are from lying in their bands and adding up to ${isSimulated ? "the whole model's own response" : 'the response'}.`,
    'The shares nearly cancel. Move the cuts into wider gaps.',
  );
}

export function checkUncoupling(frame: Frame, fields: UncoupleFields, asked: Asked, random: Random): Check[] {
  const { T, cuts, blocks } = fields;
  const n = frame.standard.A.rows;
  if (T.cols !== n || startsOf(fields).at(-1) !== n || blocks.length !== cuts.length + 1) return [checkBandFaults(1)];
  const lengths = frame.toModel(dense.identity(n));
  const weights = vectorOf(n, (i) => 1 / norm(dense.row(lengths, i)));
  const factors = factorLU(dense.scaleSides(weights, T, null));
  const solve: Solve | undefined =
    factors.reciprocalCondition() * MAX_CONDITION > 1
      ? (X, transposed) =>
          transposed
            ? dense.scaleSides(weights, factors.solve(X, true), null)
            : factors.solve(dense.scaleSides(weights, X, null))
      : undefined;
  const checks = [checkCoupling(frame, fields, weights, random), checkBands(frame, fields, asked)];
  if (solve) checks.push(checkProjectors(fields, solve, random));
  const { times } = asked;
  if (times) checks.push(checkResponse(frame, fields, { ...asked, times }, weights, solve));
  return checks;
}
