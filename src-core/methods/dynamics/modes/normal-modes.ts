/**
 * All modes of an undamped symmetric structure, from Mx = θ(K + σM)x, so that neither matrix need
 * be invertible. O(n³).
 */
import { powerOfTwo } from '../../../linalg/balance';
import { cholesky } from '../../../linalg/cholesky';
import * as complex from '../../../linalg/complex';
import { symmetricDefiniteEigen, symmetricEigenvalues } from '../../../linalg/eigen';
import { add, column, diagonal, fromColumns, scaleSides, select, shift } from '../../../linalg/matrix';
import { applyToVector, scaleSymmetrically } from '../../../linalg/operations';
import { EPSILON, type Complex, type Matrix, type RealMatrix } from '../../../linalg/types';
import { dot, indices, vectorOf } from '../../../linalg/vector';
import type { ModeSet } from './mode-set';
import { strainEnergies } from './rigid-body';

/**
 * σ over a typical K_ii/M_ii: the low modes gain four digits on the plain problem, and the high
 * ones lose as many.
 */
const SHIFT = 1e-4;
/** Modes with θσ below this have too few digits, and are found again with a larger σ. */
const BAND = 1e-6;

/** The rank of a semidefinite M, with each coordinate at its own scale; null if M is indefinite. */
function massRank(M: Matrix): number | null {
  const masses = diagonal(M);
  if (masses.some((mass) => mass < 0)) return null;
  const held = indices(M.rows).filter((i) => masses[i] > 0);
  const scaled = scaleSymmetrically(
    select(M, held, held),
    held.map((i) => 1 / Math.sqrt(masses[i])),
  );
  const noise = 10 * held.length * EPSILON;
  if (cholesky(shift(scaled, -noise))) return held.length;
  const values = symmetricEigenvalues(scaled);
  return values[0] < -1e-6 ? null : values.filter((value) => value > noise).length;
}

/** Poles from the shapes' Rayleigh quotients. */
function fromNormalShapes(K: RealMatrix, M: RealMatrix, shapes: Matrix): ModeSet {
  const normalizing = vectorOf(shapes.cols, (j) => {
    const x = column(shapes, j);
    return 1 / Math.sqrt(dot(x, applyToVector(M, x)));
  });
  const X = scaleSides(null, shapes, normalizing);
  return fromEnergies(strainEnergies(K, X), X);
}

/** From mass-normalised shapes and their x'Kx. A negative stiffness gives two real poles, each a mode. */
export function fromEnergies(energies: number[], X: Matrix): ModeSet {
  const poles: Complex[] = [];
  const columns: number[] = [];
  energies.forEach((energy, j) => {
    const root = Math.sqrt(Math.abs(energy));
    const own = energy < 0 ? [complex.of(-root), complex.of(root)] : [complex.of(0, root)];
    poles.push(...own);
    columns.push(...own.map(() => j));
  });
  return { poles, shapes: columns.length === X.cols ? X : select(X, null, columns), normal: true };
}

/** The median K_ii/M_ii: a typical ω². */
function typicalSquaredFrequency(K: Matrix, M: Matrix): number {
  const masses = diagonal(M);
  const ratios = diagonal(K)
    .map((stiffness, i) => stiffness / masses[i])
    .filter((ratio) => ratio > 0 && ratio < Infinity)
    .sort();
  return ratios[ratios.length >> 1] ?? 1;
}

/** Whether the k-th of the falling θ has enough digits at this σ. */
function isInBand(theta: Float64Array, k: number, sigma: number): boolean {
  // A band never ends inside a cluster, whose shapes must come from one solve to be orthogonal.
  const isInCluster = theta[k] > 0.99 * theta[k - 1];
  return theta[k] * sigma > (isInCluster ? BAND ** 2 : BAND);
}

/** Null if the pencil is not definite, which leaves the model to the general method. */
export function normalModes(K: Matrix, M: Matrix): ModeSet | null {
  const n = K.rows;
  const count = massRank(M);
  if (count === null) return null;
  const shapes: Float64Array[] = [];
  let sigma = SHIFT * typicalSquaredFrequency(K, M);
  do {
    const shifted = add(K, M, sigma);
    const d = diagonal(shifted).map((value) => 1 / powerOfTwo(Math.sqrt(value)));
    const solved = symmetricDefiniteEigen(scaleSymmetrically(M, d), scaleSymmetrically(shifted, d));
    if (!solved) {
      const plain = count === n ? symmetricDefiniteEigen(K, M) : null;
      return plain && fromNormalShapes(K, M, plain.vectors);
    }
    const theta = solved.values.toReversed();
    for (let k = shapes.length; k < count && isInBand(theta, k, sigma); k++) {
      shapes.push(column(solved.vectors, n - 1 - k).map((x, i) => x * d[i]));
    }
    sigma /= BAND;
  } while (shapes.length < count && sigma < 1e200);
  return fromNormalShapes(K, M, fromColumns(shapes, n));
}
