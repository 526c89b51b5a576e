/** The poles of a matrix that is known in more than double precision, such as a closed loop, and a test of such a list. */
import { balance } from '../../linalg/balance';
import * as complex from '../../linalg/complex';
import { eigenvalues } from '../../linalg/eigen';
import { factorLU } from '../../linalg/lu';
import { blockDiagonal, fromBlocks, identity, oneNorm, scale, stack, zeros } from '../../linalg/matrix';
import { realSchur } from '../../linalg/schur';
import { EPSILON, type Complex } from '../../linalg/types';
import { geomspace, indexOfMaximum, maximum, minimum, sum } from '../../linalg/vector';
import * as precise from './matrix';
import { PRECISE_ORDER, type PreciseMatrix } from './matrix';

/** One turn gains about as many digits as a simple pole has. The second is for poles that had none. */
const TURNS = 2;

/**
 * A similar matrix that is nearly triangular, so that rounding it to double precision hardly moves its poles. Each turn
 * balances the matrix, finds Schur vectors in double precision, and applies them in 32 digits. O(n³) a turn.
 */
function nearlyTriangular(given: PreciseMatrix): PreciseMatrix {
  let T = given;
  for (let turn = 0; turn < TURNS; turn++) {
    const { balanced, scales } = balance(T.high);
    const { Z } = realSchur(balanced);
    T = precise.solve(Z, precise.multiply(precise.scaleStates(T, scales), Z));
  }
  return T;
}

/**
 * Up to `PRECISE_ORDER`, with errors of about 1e-24 |A| where the plain eigensolver's are 1e-16 |A|; beyond, as the plain one does. Those of a
 * sampled model are found in z - 1.
 */
export function precisePoles(A: PreciseMatrix, sampled: boolean): Complex[] {
  if (A.high.rows > PRECISE_ORDER) return eigenvalues(A.high);
  const origin = Number(sampled);
  const T = nearlyTriangular(precise.shift(A, -origin));
  return eigenvalues(T.high).map(({ re, im }) => complex.of(re + origin, im));
}

/** Far below double precision, and above 32 digits. */
const NUDGE = { ofPoint: 1e-22, ofMatrix: 1e-30 };

/**
 * (sI - A)⁻¹B in 32 digits. For a complex s the imaginary part stands below the real part. The point is nudged, so that
 * it may be a pole; the result is then its eigenvector, as in inverse iteration.
 */
export function preciseResolvent(A: PreciseMatrix, B: precise.Operand, s: Complex): PreciseMatrix {
  const n = A.high.rows;
  const nudge = NUDGE.ofPoint * complex.abs(s) + NUDGE.ofMatrix * (oneNorm(A.high) || 1);
  const shifted = precise.mapParts(precise.shift(precise.shift(A, -s.re), nudge), (part) => scale(part, -1));
  if (s.im === 0) return precise.solve(shifted, B);
  const rotation = fromBlocks([
    [null, scale(identity(n), -s.im)],
    [scale(identity(n), s.im), null],
  ]);
  const doubled = precise.mapParts(shifted, (part) => blockDiagonal(part, part));
  return precise.solve(
    precise.add(doubled, rotation),
    precise.mapParts(B, (part) => stack(part, zeros(n, part.cols))),
  );
}

/** det(sI - A), in 32 digits if A is small. */
function characteristicValue(A: PreciseMatrix, s: number): { sign: number; logarithm: number } {
  const shifted = precise.mapParts(precise.shift(A, -s), (part) => scale(part, -1));
  if (A.high.rows <= PRECISE_ORDER) return precise.determinant(shifted);
  const factors = factorLU(shifted.high);
  return { sign: factors.determinantSign(), logarithm: factors.logDeterminant() };
}

/** Below these shares of the fastest pole, a pole cannot be told from the origin in 32 digits and in 16. */
const SLOWEST = { precise: 1e-12, plain: 1e-6 };
/** Each costs an elimination. */
const MAX_PROBES = { precise: 16, plain: 3 };
/** A probe may stand at any of these multiples of its nominal size. */
const DODGES = [1, -1, 1.37, -1.37, 0.71, -0.71];

/** Real points, about two a decade over the sizes of the roots, each as far from them as its size allows. */
function probesAcross(roots: readonly Complex[], floor: number): number[] {
  const arithmetic = roots.length <= PRECISE_ORDER ? 'precise' : 'plain';
  const sizes = roots.map(complex.abs);
  const top = Math.max(maximum(sizes), floor) || 1;
  const bottom = Math.max(minimum(sizes), SLOWEST[arithmetic] * top, floor);
  const count = Math.min(MAX_PROBES[arithmetic], 2 + Math.ceil(2 * Math.log10(top / bottom)));
  const clearance = (s: number): number => minimum(roots.map((root) => complex.distance(root, complex.of(s))));
  return Array.from(geomspace(bottom, 2 * top, count), (size) => {
    const clearances = DODGES.map((factor) => clearance(factor * size) / Math.abs(factor));
    return size * DODGES[indexOfMaximum(clearances)];
  });
}

/**
 * The largest relative difference between Π(s - pole) and det(sI - A), at points across the poles' sizes. It is about
 * the relative error of a simple pole, is blind to the scatter of a multiple one, and is infinite if one is missing.
 * No eigensolver takes part. O(n³).
 */
export function characteristicMisfit(A: PreciseMatrix, poles: readonly Complex[], sampled: boolean): number {
  if (poles.length !== A.high.rows) return Infinity;
  if (poles.length === 0) return 0;
  const origin = Number(sampled);
  const roots = poles.map(({ re, im }) => complex.of(re - origin, im));
  const shifted = precise.shift(A, -origin);
  const balanced = precise.scaleStates(shifted, balance(shifted.high).scales);
  // Next to z = 1 a pole that is written as z has few digits of z - 1.
  const misfits = probesAcross(roots, 1e7 * EPSILON * origin).map((s) => {
    const { sign, logarithm } = characteristicValue(balanced, s);
    const logarithms = roots.map((root) => complex.log(complex.subtract(complex.of(s), root)));
    const logRatio = complex.of(sum(logarithms.map(({ re }) => re)) - logarithm, sum(logarithms.map(({ im }) => im)));
    return complex.distance(complex.exp(logRatio), complex.of(sign));
  });
  return maximum(misfits);
}
