/**
 * Pole placement for any number of inputs and any repeats, in real arithmetic. Each step splits two poles, or once a
 * single real one, off the top of the staircase and leaves a smaller staircase. Free entries of the gain are zero.
 *
 * Miminis and Roth, "Algorithm 747: A Fortran subroutine to solve the eigenvalue assignment problem for multiinput systems
 * using state feedback", 1995, section 2.1. Backward stable; O(n³).
 */
import { solveTriangular } from '../../linalg/lu';
import {
  block,
  column,
  columnRange,
  copy,
  entry,
  fromRows,
  identity,
  setBlock,
  stack,
  subtract,
  zeros,
} from '../../linalg/matrix';
import { multiply, timesTranspose } from '../../linalg/product';
import { reflectColumns, reflectRows, type Reflector } from '../../linalg/reflector';
import type { Matrix } from '../../linalg/types';
import { dot } from '../../linalg/vector';
import { groupPoles } from './poles';
import { clearFolded, foldingRow, type Deflation, type Problem } from './problem';

interface Reduction {
  A: Matrix;
  B: Matrix;
  /** The changes of states and of inputs so far. */
  Q: Matrix;
  U: Matrix;
  /** The first state that has no pole yet, and the blocks from there on. The inputs still at work are B's last. */
  top: number;
  blocks: number[];
}

function changeStates({ A, B, Q, top }: Reduction, P: Reflector): void {
  reflectRows(A, P, top);
  reflectRows(B, P);
  reflectColumns(A, P);
  reflectColumns(Q, P);
}

/** From row `first` up to row `last`, folds `width` entries into the one `reach` places left of the diagonal. */
function chase(reduction: Reduction, first: number, last: number, width: number, reach: number): Reflector[] {
  const reflectors: Reflector[] = [];
  for (let i = first; i >= last; i--) {
    const P = foldingRow(reduction.A, i, i - reach - width + 1, i - reach);
    changeStates(reduction, P);
    clearFolded(reduction.A, i, P);
    reflectors.push(P);
  }
  return reflectors;
}

/** The gain of the last `count` inputs that takes `count` rows from `from` on, in the columns of Z, to Z above zeros. */
function cancel({ A, B, top }: Reduction, from: number, count: number, Z: Matrix): Matrix {
  const rows = block(A, from, from + count, top, top + Z.cols);
  const wanted = stack(Z, zeros(count - Z.rows, Z.cols));
  return solveTriangular(block(B, from, from + count, B.cols - count), 'upper', subtract(rows, wanted));
}

const NOTHING = zeros(0, 2);

/** Equation (6): the first states drive no others, so the inputs set their columns outright. */
function assignImmediately(reduction: Reduction, Z: Matrix): Matrix {
  const gain = cancel(reduction, reduction.top, reduction.blocks[0], Z);
  reduction.blocks[0] -= Z.rows;
  return gain;
}

/** Row t of (A - λ₁I)(A - λ₂I), for the eigenvalues of Z, in the columns that P₁, P₂ and P₃ meet. */
function shiftedRow({ A, top }: Reduction, t: number, Z: Matrix): Matrix {
  const first = block(A, t, t + 1, top).data;
  const result = zeros(1, A.cols);
  first[t - top] -= entry(Z, 0, 0);
  for (let j = top; j <= t; j++)
    result.data[j] = dot(first, column(A, j).subarray(top)) - entry(Z, 1, 1) * first[j - top];
  result.data[t] -= entry(Z, 0, 1) * entry(Z, 1, 0);
  return result;
}

/** The case r > 2: the similarities P₁ to P₄, then equation (8). Block r has q rows and starts at row t. */
function assignByDoubleStep(reduction: Reduction, r: number, Z: Matrix): Matrix {
  const { top, blocks } = reduction;
  const q = blocks[1];
  const t = top + blocks[0] + (r - 2) * q;
  const shifted = shiftedRow(reduction, t, Z);
  for (const P of chase(reduction, t + q - 1, t + 1, 2, q - 1)) reflectColumns(shifted, P);
  for (const P of chase(reduction, t, t - q + 2, 3, q - 1)) reflectColumns(shifted, P);
  changeStates(reduction, foldingRow(shifted, 0, t - 2 * q, t - 2 * q + 2));
  chase(reduction, t - q + 1, top + q + 2, 3, q);
  blocks[r - 2]--;
  blocks[r - 1]--;
  return cancel(reduction, top + 2, blocks[0], NOTHING);
}

/** The case r = 2, equations (9) and (10): all inputs but one split off two states, and that one places their poles. */
function assignByFirstInput(reduction: Reduction, Z: Matrix): Matrix {
  const { A, B, U, top, blocks } = reduction;
  const [m, q] = blocks;
  const input = B.cols - m;
  chase(reduction, top + m + q - 1, top + m + 1, 2, q - 1);
  if (m > q) {
    // This reflector interchanges the first and third states.
    changeStates(reduction, { start: top, v: Float64Array.of(1, 0, -1), tau: 1 });
    const P = foldingRow(B, top + 2, input, input + 1);
    for (const M of [B, U]) reflectColumns(M, P);
    clearFolded(B, top + 2, P);
  }
  const others = cancel(reduction, top + 2, m - 1, NOTHING);
  const corner = subtract(block(A, top, top + 2, top, top + 2), multiply(block(B, top, top + 2, input + 1), others));
  const [driven, free] = m > q ? [1, 0] : [0, 1];
  const a = entry(corner, free, free);
  const beta = entry(B, top + driven, input);
  const polynomial = (a - entry(Z, 0, 0)) * (a - entry(Z, 1, 1)) - entry(Z, 0, 1) * entry(Z, 1, 0);
  const gain = zeros(1, 2);
  gain.data[driven] = (entry(corner, driven, driven) + a - entry(Z, 0, 0) - entry(Z, 1, 1)) / beta;
  gain.data[free] = (entry(corner, driven, free) + polynomial / entry(corner, free, driven)) / beta;
  blocks[0]--;
  blocks[1]--;
  return stack(gain, others);
}

export function placeByStaircase({ A, B, blockSizes, poles }: Problem): Deflation {
  const n = A.rows;
  const reduction = { A: copy(A), B: copy(B), Q: identity(n), U: identity(B.cols), top: 0, blocks: [...blockSizes] };
  const waiting = groupPoles(poles).map(({ pole }) => pole);
  const takeReal = (): number =>
    waiting.splice(
      waiting.findIndex(({ im }) => im === 0),
      1,
    )[0].re;
  const takeTwo = (): Matrix => {
    const isLastReal = waiting[0].im === 0 && waiting.filter(({ im }) => im === 0).length === 1;
    const [{ re, im }] = waiting.splice(isLastReal ? 1 : 0, 1);
    return fromRows([
      [re, im],
      [-im, im === 0 ? takeReal() : re],
    ]);
  };
  const gain = zeros(B.cols, n);
  while (reduction.top < n) {
    const { top, blocks } = reduction;
    const surplus = blocks[0] - (blocks[1] ?? 0);
    const r = blocks.lastIndexOf(blocks[1]) + 1;
    let columns: Matrix;
    if (surplus > 1) columns = assignImmediately(reduction, takeTwo());
    else if (surplus === 1 && (n - top) % 2 === 1) columns = assignImmediately(reduction, fromRows([[takeReal()]]));
    else columns = r > 2 ? assignByDoubleStep(reduction, r, takeTwo()) : assignByFirstInput(reduction, takeTwo());
    setBlock(gain, 0, top, multiply(columnRange(reduction.U, B.cols - columns.rows), columns));
    reduction.top += columns.cols;
    reduction.blocks = blocks.filter((size) => size > 0);
  }
  return { G: timesTranspose(gain, reduction.Q), Q: reduction.Q };
}
