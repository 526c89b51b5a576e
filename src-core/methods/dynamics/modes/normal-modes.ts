/** All modes of an undamped symmetric structure, from Mx = θ(K + σM)x, so that neither matrix need be invertible. O(n³). */
import { powerOfTwo } from '../../../linalg/balance';
import { cholesky } from '../../../linalg/cholesky';
import * as complex from '../../../linalg/complex';
import { symmetricDefiniteEigen, symmetricEigenvalues } from '../../../linalg/eigen';
import { add, column, diagonal, fromColumns, scaleSides, select, shift } from '../../../linalg/matrix';
import { applyToVector, scaleSymmetrically } from '../../../linalg/operations';
import { EPSILON, type Matrix, type RealMatrix } from '../../../linalg/types';
import { dot, indices, vectorOf } from '../../../linalg/vector';
import type { ModeSet } from './mode-set';
import { strainEnergies } from './rigid-body';

/** σ over a typical K_ii/M_ii: the low modes gain four digits on the plain problem, and the high ones lose as many. */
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
  const lengths = vectorOf(shapes.cols, (j) => Math.sqrt(dot(column(shapes, j), applyToVector(M, column(shapes, j)))));
  const X = scaleSides(
    null,
    shapes,
    lengths.map((length) => 1 / length),
  );
  return fromEnergies(strainEnergies(K, X), X);
}

/** From mass-normalised shapes and their x'Kx. A negative stiffness gives two real poles, each a mode. */
export function fromEnergies(energies: number[], X: Matrix): ModeSet {
  const modes = energies.flatMap((energy, j) => {
    const root = Math.sqrt(Math.abs(energy));
    return (energy < 0 ? [complex.of(-root), complex.of(root)] : [complex.of(0, root)]).map((pole) => ({ pole, j }));
  });
  return {
    poles: modes.map(({ pole }) => pole),
    shapes:
      modes.length === X.cols
        ? X
        : select(
            X,
            null,
            modes.map(({ j }) => j),
          ),
    normal: true,
  };
}

/** Null if the pencil is not definite, which leaves the model to the general method. */
export function normalModes(K: Matrix, M: Matrix): ModeSet | null {
  const n = K.rows;
  const count = massRank(M);
  if (count === null) return null;
  const stiffnesses = diagonal(K);
  const masses = diagonal(M);
  const ratios = stiffnesses
    .map((k, i) => k / masses[i])
    .filter((ratio) => ratio > 0 && ratio < Infinity)
    .sort();
  let sigma = SHIFT * (ratios[ratios.length >> 1] ?? 1);
  const shapes: Float64Array[] = [];
  do {
    const shifted = add(K, M, sigma);
    const d = diagonal(shifted).map((value) => 1 / powerOfTwo(Math.sqrt(value)));
    const solved = symmetricDefiniteEigen(scaleSymmetrically(M, d), scaleSymmetrically(shifted, d));
    if (!solved) {
      const plain = count === n ? symmetricDefiniteEigen(K, M) : null;
      return plain && fromNormalShapes(K, M, plain.vectors);
    }
    const theta = solved.values.toReversed();
    // A band never ends inside a cluster, whose shapes must come from one solve to be orthogonal.
    const isAccurate = (k: number): boolean =>
      theta[k] * sigma > BAND || (theta[k] > 0.99 * theta[k - 1] && theta[k] * sigma > BAND ** 2);
    while (shapes.length < count && isAccurate(shapes.length))
      shapes.push(column(solved.vectors, n - 1 - shapes.length).map((x, i) => x * d[i]));
    sigma /= BAND;
  } while (shapes.length < count && sigma < 1e200);
  return fromNormalShapes(K, M, fromColumns(shapes, n));
}
