/**
 * What the inputs reach of a model with repeated poles, such as two equal units side by side. The staircase alone can
 * miss their hidden difference: in a stiff model each of its steps magnifies rounding, until that passes for a coupling.
 * So each cluster of poles is then isolated in a Schur form, where its own short staircase is sharp. O(n³).
 */
import { eigenvalues } from '../../../linalg/eigen';
import { block, columnRange, frobeniusNorm, oneNorm, scale, sideBySide } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import { realSchur, reorderSchur } from '../../../linalg/schur';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { minimum } from '../../../linalg/vector';
import { staircase, type Staircase } from '../../../numerics/staircase';

export interface Reached {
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
/** A cluster's share of B is not judged if it has fewer digits than this. */
const MIN_ACCURACY = 1e-5;

/** Takes the hidden part out of the first cluster that has one; null if none has. */
function withoutOneCluster(A: Matrix, B: Matrix, tolerance: number): Reached | null {
  const n = A.rows;
  const form = realSchur(A);
  const noise = NOISE * oneNorm(A);
  const gap = (a: Complex, b: Complex): number => Math.hypot(a.re - b.re, Math.abs(a.im) - Math.abs(b.im));
  for (const [k, pole] of form.values.entries()) {
    const isMember = (value: Complex): boolean => gap(value, pole) <= noise;
    const size = form.values.filter(isMember).length;
    if (form.values.findIndex(isMember) < k || size <= (Math.abs(pole.im) > noise ? 2 : 1)) continue;
    const { T, Z, count } = reorderSchur(form, (value) => !isMember(value));
    const share = transposeTimes(columnRange(Z, count), B);
    const separation = minimum(form.values.filter((value) => !isMember(value)).map((value) => gap(value, pole)));
    const accuracy = (Math.max(NOISE, noise / separation) * frobeniusNorm(B)) / frobeniusNorm(share);
    if (!(accuracy < Infinity)) continue;
    // The staircase has one threshold, so the share is scaled until its own falls on that of A.
    const weight = noise / (Math.min(MIN_ACCURACY, Math.max(tolerance, accuracy)) * frobeniusNorm(share));
    const cluster = staircase(block(T, count, n, count), scale(share, weight), noise);
    if (cluster.order === n - count) continue;
    const reachedPart = multiply(columnRange(Z, count), columnRange(cluster.Q, 0, cluster.order));
    return { basis: sideBySide(columnRange(Z, 0, count), reachedPart), hiddenPoles: unreachedPoles(cluster) };
  }
  return null;
}

/** Each cluster costs a Schur form, so a model above this order is left to the staircase. */
const MAX_STATES = 100;

/** `B` must be scaled to `size`, the norm that `tolerance` refers to. */
export function reachedSubspace(A: Matrix, B: Matrix, tolerance: number, size: number): Reached {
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
