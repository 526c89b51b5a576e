/**
 * What the inputs reach of a model with repeated poles, such as two equal units side by side. The
 * staircase alone can miss their hidden difference: in a stiff model each of its steps magnifies
 * rounding, until that passes for a coupling. So each cluster of poles is then isolated in a Schur
 * form, where its own short staircase is sharp. O(n³).
 */
import { eigenvalues } from '../../../linalg/eigen';
import { block, columnRange, frobeniusNorm, oneNorm, scale, sideBySide } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import { realSchur, reorderSchur, type Schur } from '../../../linalg/schur';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { minimum } from '../../../linalg/vector';
import { staircase, type Staircase } from '../../../numerics/staircase';

export interface ReachedSubspace {
  /** Orthonormal columns that span the reachable states. */
  basis: Matrix;
  hiddenPoles: Complex[];
}

/** Those of the block of A that the inputs do not reach. */
export function unreachedPoles({ A, order }: Staircase): Complex[] {
  return eigenvalues(block(A, order, A.rows, order));
}

/** Of |A|: what the orthogonal transformations so far have added to it. */
const NOISE = 200 * EPSILON;
/** However inaccurate a cluster's share of B is, no more than this part of it is taken for rounding. */
const MAX_SHARE_TOLERANCE = 1e-5;

/** The distance between two poles, with conjugates counting as the same. */
const gap = (a: Complex, b: Complex): number => Math.hypot(a.re - b.re, Math.abs(a.im) - Math.abs(b.im));

/** What the inputs reach if the poles within `noise` of this one hide a part; null if they hide none. */
function withoutHiddenPart(
  schur: Schur,
  B: Matrix,
  pole: Complex,
  noise: number,
  tolerance: number,
): ReachedSubspace | null {
  const n = B.rows;
  const isOutside = (value: Complex): boolean => !(gap(value, pole) <= noise);
  const { T, Z, count } = reorderSchur(schur, isOutside);
  const clusterBasis = columnRange(Z, count);
  const share = transposeTimes(clusterBasis, B);
  const separation = minimum(schur.values.filter(isOutside).map((value) => gap(value, pole)));
  const accuracy = (Math.max(NOISE, noise / separation) * frobeniusNorm(B)) / frobeniusNorm(share);
  if (!(accuracy < Infinity)) return null;

  // The staircase has one threshold, so the share is scaled until its own falls on that of A.
  const weight = noise / (Math.min(MAX_SHARE_TOLERANCE, Math.max(tolerance, accuracy)) * frobeniusNorm(share));
  const cluster = staircase(block(T, count, n, count), scale(share, weight), noise);
  if (cluster.order === n - count) return null;
  const reachedPart = multiply(clusterBasis, columnRange(cluster.Q, 0, cluster.order));
  return { basis: sideBySide(columnRange(Z, 0, count), reachedPart), hiddenPoles: unreachedPoles(cluster) };
}

/** Takes the hidden part out of the first cluster that has one; null if none has. */
function withoutOneCluster(A: Matrix, B: Matrix, tolerance: number): ReachedSubspace | null {
  const schur = realSchur(A);
  const noise = NOISE * oneNorm(A);
  for (const [k, pole] of schur.values.entries()) {
    const isMember = (value: Complex): boolean => gap(value, pole) <= noise;
    const isFirstMember = schur.values.findIndex(isMember) === k;
    const sizeOfSimpleMode = Math.abs(pole.im) > noise ? 2 : 1;
    if (!isFirstMember || schur.values.filter(isMember).length <= sizeOfSimpleMode) continue;
    const smaller = withoutHiddenPart(schur, B, pole, noise, tolerance);
    if (smaller) return smaller;
  }
  return null;
}

/** Each cluster costs a Schur form, so a model above this order is left to the staircase. */
const MAX_STATES = 100;

/** `B` must be scaled to `size`, the norm that `tolerance` refers to. */
export function reachedSubspace(A: Matrix, B: Matrix, tolerance: number, size: number): ReachedSubspace {
  const form = staircase(A, B, tolerance * size);
  let basis = columnRange(form.Q, 0, form.order);
  const hiddenPoles = unreachedPoles(form);
  while (basis.cols > 1 && basis.cols <= MAX_STATES) {
    const smaller = withoutOneCluster(transposeTimes(basis, multiply(A, basis)), transposeTimes(basis, B), tolerance);
    if (!smaller) break;
    basis = multiply(basis, smaller.basis);
    hiddenPoles.push(...smaller.hiddenPoles);
  }
  return { basis, hiddenPoles };
}
