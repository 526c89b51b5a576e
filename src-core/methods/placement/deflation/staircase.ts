/**
 * Pole placement for any number of inputs and any repeats, in real arithmetic.
 *
 * Needs a controllable problem. Returns a gain, whose free entries are zero, and the closed loop's
 * Schur vectors. It has no tolerance, does not iterate and does not fail, but it pays no heed to
 * the poles' sensitivity.
 *
 * Each step splits two poles, or once a single real one, off the top of the staircase and leaves a
 * smaller staircase. Miminis and Roth, "Algorithm 747: A Fortran subroutine to solve the eigenvalue
 * assignment problem for multiinput systems using state feedback", 1995, section 2.1, whose letters
 * are used here. Backward stable; O(n³).
 */
import { solveTriangular } from '../../../linalg/lu';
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
} from '../../../linalg/matrix';
import { multiply, timesTranspose } from '../../../linalg/product';
import { reflectColumns, reflectRows, type Reflector } from '../../../linalg/reflector';
import type { Complex, Matrix } from '../../../linalg/types';
import { dot } from '../../../linalg/vector';
import { closeLoop } from '../closed-loop';
import { groupPoles } from '../poles';
import { rowReflector, zeroAnnihilated, type Deflation, type PlacementProblem } from '../problem';

interface Workspace {
  A: Matrix;
  B: Matrix;
  /** The changes of states and of inputs so far. */
  Q: Matrix;
  U: Matrix;
  /** The first state that has no pole yet. */
  top: number;
  /** The sizes of the staircase's blocks from there on. The inputs still at work are B's last. */
  blocks: number[];
}

function changeStates({ A, B, Q, top }: Workspace, P: Reflector): void {
  reflectRows(A, P, top);
  reflectRows(B, P);
  reflectColumns(A, P);
  reflectColumns(Q, P);
}

/**
 * Chases a bulge from row `first` up to row `last`. In each row it gathers `width` entries into the
 * one that stands `offset` places left of the diagonal.
 */
function chaseBulge(work: Workspace, first: number, last: number, width: number, offset: number): Reflector[] {
  const reflectors: Reflector[] = [];
  for (let i = first; i >= last; i--) {
    const P = rowReflector(work.A, i, i - offset - width + 1, i - offset);
    changeStates(work, P);
    zeroAnnihilated(work.A, i, P);
    reflectors.push(P);
  }
  return reflectors;
}

/**
 * The gain of the last `count` inputs that turns `count` rows, from row `from` on and in the first
 * columns that are left, into Z above zeros. Without Z it clears two columns.
 */
function gainThatSets({ A, B, top }: Workspace, from: number, count: number, Z: Matrix = zeros(0, 2)): Matrix {
  const present = block(A, from, from + count, top, top + Z.cols);
  const wanted = stack(Z, zeros(count - Z.rows, Z.cols));
  const R = block(B, from, from + count, B.cols - count);
  return solveTriangular(R, 'upper', subtract(present, wanted));
}

/** Equation (6): the first states drive no others, so the inputs set their columns outright. */
function assignImmediately(work: Workspace, Z: Matrix): Matrix {
  const gain = gainThatSets(work, work.top, work.blocks[0], Z);
  work.blocks[0] -= Z.rows;
  return gain;
}

/** Row t of (A - λ₁I)(A - λ₂I), for the eigenvalues of Z, in the columns that P₁, P₂ and P₃ meet. */
function shiftedRow({ A, top }: Workspace, t: number, Z: Matrix): Matrix {
  const first = block(A, t, t + 1, top).data;
  first[t - top] -= entry(Z, 0, 0);
  const result = zeros(1, A.cols);
  for (let j = top; j <= t; j++) {
    result.data[j] = dot(first, column(A, j).subarray(top)) - entry(Z, 1, 1) * first[j - top];
  }
  result.data[t] -= entry(Z, 0, 1) * entry(Z, 1, 0);
  return result;
}

/** The case r > 2: the similarities P₁ to P₄, then equation (8). Block r has q rows and starts at row t. */
function assignByDoubleStep(work: Workspace, r: number, Z: Matrix): Matrix {
  const { top, blocks } = work;
  const q = blocks[1];
  const t = top + blocks[0] + (r - 2) * q;
  const shifted = shiftedRow(work, t, Z);
  const P1 = chaseBulge(work, t + q - 1, t + 1, 2, q - 1);
  const P2 = chaseBulge(work, t, t - q + 2, 3, q - 1);
  for (const P of [...P1, ...P2]) reflectColumns(shifted, P);
  const P3 = rowReflector(shifted, 0, t - 2 * q, t - 2 * q + 2);
  changeStates(work, P3);
  chaseBulge(work, t - q + 1, top + q + 2, 3, q);
  blocks[r - 2]--;
  blocks[r - 1]--;
  return gainThatSets(work, top + 2, blocks[0]);
}

/** The gain that gives a 2 × 2 block F the poles of Z, by an input that enters row `driven` as β. */
function gainOfTwoStates(F: Matrix, driven: number, beta: number, Z: Matrix): Matrix {
  const free = 1 - driven;
  const a = entry(F, free, free);
  const polynomialAtA = (a - entry(Z, 0, 0)) * (a - entry(Z, 1, 1)) - entry(Z, 0, 1) * entry(Z, 1, 0);
  const gain = zeros(1, 2);
  gain.data[driven] = (entry(F, driven, driven) + a - entry(Z, 0, 0) - entry(Z, 1, 1)) / beta;
  gain.data[free] = (entry(F, driven, free) + polynomialAtA / entry(F, free, driven)) / beta;
  return gain;
}

/**
 * The case r = 2, (9) and (10): all inputs but one split off two states, and that one places their
 * poles.
 */
function assignByFirstInput(work: Workspace, Z: Matrix): Matrix {
  const { A, B, U, top, blocks } = work;
  const [m, q] = blocks;
  const input = B.cols - m;
  chaseBulge(work, top + m + q - 1, top + m + 1, 2, q - 1);
  if (m > q) {
    // This reflector interchanges the first and third states.
    changeStates(work, { start: top, v: Float64Array.of(1, 0, -1), tau: 1 });
    const P = rowReflector(B, top + 2, input, input + 1);
    reflectColumns(B, P);
    reflectColumns(U, P);
    zeroAnnihilated(B, top + 2, P);
  }
  const others = gainThatSets(work, top + 2, m - 1);
  const corner = closeLoop(block(A, top, top + 2, top, top + 2), block(B, top, top + 2, input + 1), others);
  const driven = m > q ? 1 : 0;
  const first = gainOfTwoStates(corner, driven, entry(B, top + driven, input), Z);
  blocks[0]--;
  blocks[1]--;
  return stack(first, others);
}

const isReal = ({ im }: Complex): boolean => im === 0;

/** Removes the first real pole from `waiting`, which holds one member of each pair. */
function takeRealPole(waiting: Complex[]): number {
  const [pole] = waiting.splice(waiting.findIndex(isReal), 1);
  return pole.re;
}

/** Removes a pair or two real poles from `waiting`, and returns a 2 × 2 block that has them. */
function takeTwoPoles(waiting: Complex[]): Matrix {
  const startsWithLastReal = isReal(waiting[0]) && waiting.filter(isReal).length === 1;
  const [{ re, im }] = waiting.splice(startsWithLastReal ? 1 : 0, 1);
  const second = im === 0 ? takeRealPole(waiting) : re;
  return fromRows([
    [re, im],
    [-im, second],
  ]);
}

/** Assigns the next one or two poles. Returns their columns of the gain, for the inputs still at work. */
function assignNext(work: Workspace, waiting: Complex[]): Matrix {
  const { A, top, blocks } = work;
  const surplus = blocks[0] - (blocks[1] ?? 0);
  if (surplus > 1) return assignImmediately(work, takeTwoPoles(waiting));
  const isOddLeft = (A.rows - top) % 2 === 1;
  if (surplus === 1 && isOddLeft) return assignImmediately(work, fromRows([[takeRealPole(waiting)]]));
  // The last block that is as large as the second, counted from 1.
  const r = blocks.lastIndexOf(blocks[1]) + 1;
  const Z = takeTwoPoles(waiting);
  return r > 2 ? assignByDoubleStep(work, r, Z) : assignByFirstInput(work, Z);
}

export function placeByStaircase({ A, B, blockSizes, poles }: PlacementProblem): Deflation {
  const n = A.rows;
  const work: Workspace = {
    A: copy(A),
    B: copy(B),
    Q: identity(n),
    U: identity(B.cols),
    top: 0,
    blocks: [...blockSizes],
  };
  const waiting = groupPoles(poles).map(({ pole }) => pole);
  const gain = zeros(B.cols, n);
  while (work.top < n) {
    const columns = assignNext(work, waiting);
    const activeInputs = columnRange(work.U, B.cols - columns.rows);
    setBlock(gain, 0, work.top, multiply(activeInputs, columns));
    work.top += columns.cols;
    work.blocks = work.blocks.filter((size) => size > 0);
  }
  return { G: timesTranspose(gain, work.Q), Q: work.Q };
}
