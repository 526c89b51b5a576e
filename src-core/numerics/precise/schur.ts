/**
 * A real Schur form whose slow poles are as accurate as its fast ones. The poles are deflated one
 * by one, the slowest first, each by a step of inverse iteration in 32 digits. What a deflation
 * drops is then rounding of that pole's own size, where the QR algorithm drops rounding of the
 * matrix's. O(n⁴), for small matrices.
 */
import { createRandom } from '../../base/random';
import { powerOfTwo } from '../../linalg/balance';
import * as complex from '../../linalg/complex';
import * as dense from '../../linalg/matrix';
import { qr, triangularFactor } from '../../linalg/qr';
import { randomMatrix } from '../../linalg/random-matrix';
import type { Complex, Matrix } from '../../linalg/types';
import { allFinite, maxAbs } from '../../linalg/vector';
import * as precise from './matrix';
import type { PreciseMatrix } from './matrix';
import { precisePoles, preciseResolvent } from './poles';

function sideBySide(left: PreciseMatrix, right: PreciseMatrix): PreciseMatrix {
  return { high: dense.sideBySide(left.high, right.high), low: dense.sideBySide(left.low, right.low) };
}

/**
 * A nearly orthogonal basis whose first column, or two for a pair, span the pole's eigenvector;
 * null on overflow.
 */
function deflatingBasis(A: PreciseMatrix, pole: Complex): PreciseMatrix | null {
  const n = A.high.rows;
  const x = preciseResolvent(A, randomMatrix(createRandom(n), n, 1), pole);
  if (!allFinite(x.high.data)) return null;
  const factor = powerOfTwo(1 / maxAbs(x.high.data));
  let X = precise.mapParts(x, (part) => dense.scale({ rows: n, cols: part.rows / n, data: part.data }, factor));
  // The parts of a nearly real pair's vector are nearly parallel, so one pass does not make them orthogonal.
  for (let pass = 0; pass < X.high.cols; pass++) {
    const lower = dense.transpose(triangularFactor(X.high));
    X = precise.transpose(precise.solve(lower, precise.transpose(X)));
  }
  if (!allFinite(X.high.data)) return null;
  const rest = dense.columnRange(qr(X.high, true).Q, X.high.cols);
  return sideBySide(X, precise.of(rest));
}

/** One of each pair. */
function slowestFirst(A: PreciseMatrix): Complex[] {
  const upper = precisePoles(A, false).filter(({ im }) => im >= 0);
  return upper.sort((a, b) => complex.abs(a) - complex.abs(b));
}

/**
 * What a deflation may drop: a few roundings of the pole, or for a pole at 0 the arithmetic's own
 * of the matrix.
 */
const DROPPED = { ofPole: 1e-14, ofMatrix: 1e-23 };

interface DeflationStep {
  /** The change of basis. */
  S: PreciseMatrix;
  /** The trailing block of S⁻¹AS, which has the other poles. */
  rest: PreciseMatrix;
  /** Whether no more than `DROPPED` was dropped. */
  isClean: boolean;
}

function deflate(A: PreciseMatrix, pole: Complex): DeflationStep | null {
  const S = deflatingBasis(A, pole);
  if (!S) return null;
  const n = A.high.rows;
  const width = pole.im > 0 ? 2 : 1;
  const T = precise.solve(S, precise.multiply(A, S));
  const dropped = maxAbs(dense.block(T.high, width, n, 0, width).data);
  return {
    S,
    rest: precise.mapParts(T, (part) => dense.block(part, width, n, width)),
    isClean: dropped <= DROPPED.ofPole * complex.abs(pole) + DROPPED.ofMatrix * dense.oneNorm(A.high),
  };
}

/**
 * A = ZTZ⁻¹, with Z nearly orthogonal and T triangular in blocks of one or two. Null if a deflation
 * fails.
 */
export function preciseSchur(A: PreciseMatrix): { T: Matrix; Z: PreciseMatrix } | null {
  const n = A.high.rows;
  let Z = precise.of(dense.identity(n));
  let rest = A;
  let waiting = slowestFirst(A);
  /** For each column, the first row below its block. */
  const ends: number[] = [];
  while (ends.length < n) {
    let step = deflate(rest, waiting[0]);
    if (!step?.isClean) {
      // Deflating one member of a cluster moves the others.
      waiting = slowestFirst(rest);
      step = deflate(rest, waiting[0]);
    }
    if (!step) return null;
    const done = ends.length;
    const finished = precise.mapParts(Z, (part) => dense.columnRange(part, 0, done));
    const unfinished = precise.mapParts(Z, (part) => dense.columnRange(part, done));
    Z = sideBySide(finished, precise.multiply(unfinished, step.S));
    rest = step.rest;
    waiting.shift();
    while (ends.length < n - rest.high.rows) ends.push(n - rest.high.rows);
  }
  const { high } = precise.solve(Z, precise.multiply(A, Z));
  const T = dense.matrixOf(n, n, (i, j) => (i < ends[j] ? dense.entry(high, i, j) : 0));
  const isSound = maxAbs(dense.subtract(high, T).data) <= DROPPED.ofPole * dense.oneNorm(A.high);
  return isSound ? { T, Z } : null;
}
