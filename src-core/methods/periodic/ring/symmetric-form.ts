/**
 * A ring as one symmetric matrix of norm 1. Björck and Golub, "Eigenproblems for matrices
 * associated with periodic boundary conditions", 1975, section 2.
 */
import { refuseModel } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import { assemble } from '../../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { cyclicOf, foldedPlace, type Cyclic, type PeriodicModel } from '../../../models/structured/periodic';

/** The rounding of a sum of logarithms, relative to the sum of their sizes. */
const CLOSING_TOLERANCE = 1e-13;

export interface SymmetricRing {
  /** K and the masses, as the model has them. */
  given: Cyclic & { mass: Float64Array };
  /** Made symmetric, scaled by the masses, and divided by `size`. */
  ring: Cyclic;
  /** The largest row sum before that division, which bounds the eigenvalues. */
  size: number;
  /** A mode of `ring`, times these, is a mode of the given one. */
  scales: Float64Array;
}

function refuseUnsymmetric(cause: string): never {
  refuseModel('lowerCoupling', `The ring cannot be made symmetric: ${cause}`);
}

/** The logarithms of the diagonal similarity (2.7) that makes the couplings equal. */
function similarityLogarithms({ b, c }: Cyclic): Float64Array {
  const n = b.length;
  const unlike = b.findIndex((value, k) => Math.sign(value) !== Math.sign(c[k]));
  if (unlike >= 0) refuseUnsymmetric(`the two couplings of station ${unlike} differ in sign.`);

  // A ring that is open somewhere is walked from there, and need not close.
  const opening = b.indexOf(0);
  const logarithms = new Float64Array(n);
  let total = 0;
  let totalSize = 1;
  for (let step = 1; step <= n; step++) {
    const k = (opening + step) % n;
    logarithms[k] = total;
    const change = b[k] === c[k] ? 0 : Math.log(c[k] / b[k]) / 2;
    total += change;
    totalSize += Math.abs(change);
  }
  if (opening < 0 && Math.abs(total) > CLOSING_TOLERANCE * totalSize) {
    refuseUnsymmetric('the products of its upper and lower couplings differ.');
  }
  return logarithms;
}

/** It is kept with the model. A ring that no diagonal similarity makes symmetric is refused. */
export const symmetricRingOf = keptWith((model: PeriodicModel): SymmetricRing => {
  const given = cyclicOf(model);
  const { a, b, c, mass } = given;
  const n = a.length;
  const logarithms = similarityLogarithms(given);
  const massRoots = mass.map(Math.sqrt);
  const diagonal = a.map((value, k) => value / mass[k]);
  const coupling = b.map((upper, k) => {
    const geometricMean = upper === 0 ? upper : upper * Math.sqrt(c[k] / upper);
    return geometricMean / (massRoots[k] * massRoots[(k + 1) % n]);
  });
  const rowSums = diagonal.map(
    (value, k) => Math.abs(value) + Math.abs(coupling[k]) + Math.abs(coupling[(k + n - 1) % n]),
  );
  const size = maximum(rowSums) || 1;
  const scaledCoupling = coupling.map((value) => value / size);
  const largestLogarithm = maximum(logarithms);
  return {
    given,
    ring: { a: diagonal.map((value) => value / size), b: scaledCoupling, c: scaledCoupling },
    size,
    scales: logarithms.map((value, k) => Math.exp(value - largestLogarithm) / massRoots[k]),
  };
});

/**
 * The Hermitian matrix of a Floquet phase as a real band matrix of twice the order, with each
 * eigenvalue twice.
 */
export function floquetMatrix({ a, b }: Cyclic, phase: number): SparseMatrix {
  const n = a.length;
  return assemble(2 * n, 2 * n, (put) => {
    function putBoth(i: number, j: number, value: number): void {
      put(i, j, value);
      put(j, i, value);
    }

    for (let k = 0; k < n; k++) {
      // Each station has its real part here, and its imaginary part one place on.
      const i = 2 * foldedPlace(k, n);
      const j = 2 * foldedPlace((k + 1) % n, n);
      const shift = k === n - 1 ? phase : 0;
      const re = b[k] * Math.cos(shift);
      const im = b[k] * Math.sin(shift);
      put(i, i, a[k]);
      putBoth(i, j, re);
      putBoth(i, j + 1, -im);
      put(i + 1, i + 1, a[k]);
      putBoth(i + 1, j + 1, re);
      putBoth(i + 1, j, im);
    }
  });
}
