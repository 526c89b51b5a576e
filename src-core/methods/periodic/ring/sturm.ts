/**
 * Three counts of the eigenvalues below x of a symmetric ring of norm 1, each in O(n), and
 * bisection on them. Björck and Golub, "Eigenproblems for matrices associated with periodic
 * boundary conditions", 1975, section 5.
 */
import { forEachEntry } from '../../../linalg/sparse/matrix';
import { EPSILON } from '../../../linalg/types';
import { cyclicMatrix, foldedPlace, type Cyclic } from '../../../models/structured/periodic';
import type { EigenvalueCount } from '../confirm-places';

/** Stands for a zero pivot. */
const TINY = EPSILON ** 2;
/**
 * A pivot below this share of its coupling squared is joined with the next. The block's determinant
 * is then negative.
 */
const MIN_PIVOT_SHARE = 0.2;
/** The entries in a row of the five-diagonal form. */
const ROW_LENGTH = 5;
/**
 * Uneven ends keep the trial points off 0 and other round numbers, at which a minor of a regular
 * ring vanishes.
 */
const FIRST_BRACKET = { low: -1.01, high: Math.PI / 3 };

/**
 * By the ratios of leading minors, the last from the expanded determinant (5.3). It is inaccurate
 * for close pairs.
 */
export function determinantCount({ a, b }: Cyclic): EigenvalueCount {
  const last = a.length - 1;
  return (x) => {
    // q is the ratio of two successive leading minors, and innerQ the same without the first
    // station.
    let q = a[0] - x || TINY;
    let innerQ = Infinity;
    // The inner minor and the product of the couplings, each over the leading minor.
    let innerShare = 1;
    let couplingShare = b[last];
    let below = 0;
    for (let i = 0; i < last; i++) {
      if (q < 0) below++;
      if (i > 0) innerQ = a[i] - x - b[i - 1] ** 2 / innerQ || TINY;
      innerShare *= (i > 0 ? innerQ : 1) / q;
      couplingShare *= -b[i] / q;
      q = a[i + 1] - x - b[i] ** 2 / q || TINY;
    }
    const lastRatio = q - b[last] ** 2 * innerShare + 2 * couplingShare;
    return lastRatio < 0 ? below + 1 : below;
  };
}

/** By symmetric elimination (5.5)-(5.9), with a 2 × 2 pivot in place of a small one. */
export function eliminationCount({ a, b }: Cyclic): EigenvalueCount {
  const last = a.length - 1;
  /** Row i's entry in the last column, before any fill. */
  const edge = (i: number): number => (i === last - 1 ? b[i] : 0);
  return (x) => {
    // q is the pivot, t its row's entry in the last column, and s the last diagonal entry.
    let q = a[0] - x;
    let t = b[last];
    let s = a[last] - x;
    let below = 0;
    let i = 0;
    while (i < last) {
      const d = a[i + 1] - x;
      const e = edge(i + 1);
      if (i + 1 < last && Math.abs(q) < MIN_PIVOT_SHARE * b[i] ** 2) {
        const determinant = q * d - b[i] ** 2;
        below++;
        s -= (d * t * t - 2 * b[i] * t * e + q * e * e) / determinant;
        t = edge(i + 2) - (b[i + 1] * (q * e - b[i] * t)) / determinant;
        q = a[i + 2] - x - (b[i + 1] ** 2 * q) / determinant;
        i += 2;
      } else {
        q ||= TINY;
        if (q < 0) below++;
        s -= (t * t) / q;
        t = e - (b[i] * t) / q;
        q = d - b[i] ** 2 / q;
        i += 1;
      }
    }
    return s < 0 ? below + 1 : below;
  };
}

function haveSameSign(a: number, b: number): boolean {
  return a < 0 ? b < 0 : !(b < 0);
}

/**
 * By the signs of the leading minors of the five-diagonal form, eliminating row by row with
 * interchanges. The safest.
 */
export function pivotedCount(ring: Cyclic): EigenvalueCount {
  const rows = new Float64Array(ROW_LENGTH * ring.a.length);
  forEachEntry(cyclicMatrix(ring, foldedPlace), (i, j, value) => {
    rows[ROW_LENGTH * i + 2 + (j - i)] = value;
  });
  return (x) => {
    // The two rows above, each from its diagonal on. Before the first row they are those of the
    // identity.
    const above = [Float64Array.of(1, 0, 0, 0, 0), Float64Array.of(1, 0, 0, 0, 0)];
    let row = new Float64Array(ROW_LENGTH);
    let below = 0;
    for (let start = 0; start < rows.length; start += ROW_LENGTH) {
      for (let j = 0; j < ROW_LENGTH; j++) row[j] = rows[start + j];
      row[2] -= x;
      let minorChangedSign = false;
      for (let k = 0; k < 2; k++) {
        let pivot = above[k];
        if (Math.abs(row[0]) > Math.abs(pivot[0])) {
          if (haveSameSign(row[0], pivot[0])) minorChangedSign = !minorChangedSign;
          above[k] = row;
          row = pivot;
          pivot = above[k];
        }
        const factor = row[0] / pivot[0];
        for (let j = 1; j < ROW_LENGTH; j++) row[j - 1] = row[j] - factor * pivot[j];
        row[ROW_LENGTH - 1] = 0;
      }
      row[0] ||= TINY;
      if (row[0] < 0) minorChangedSign = !minorChangedSign;
      if (minorChangedSign) below++;
      const spare = above[0];
      above[0] = above[1];
      above[1] = row;
      row = spare;
    }
    return below;
  };
}

/**
 * Eigenvalue `index`, to the rounding of 1. It takes about 53 counts, and calls `onCount` at each.
 */
export function bisectEigenvalue(countBelow: EigenvalueCount, index: number, onCount: () => void): number {
  let { low, high } = FIRST_BRACKET;
  while (high - low > EPSILON) {
    const x = (low + high) / 2;
    onCount();
    if (countBelow(x) > index) high = x;
    else low = x;
    if (high - low <= 2 * EPSILON * Math.abs(x)) break;
  }
  return (low + high) / 2;
}
