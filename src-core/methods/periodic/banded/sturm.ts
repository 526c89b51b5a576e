/** Three counts of the eigenvalues below x of a symmetric ring of norm 1, each in O(n) (Björck and Golub, §5). */
import { forEachEntry } from '../../../linalg/sparse/matrix';
import { EPSILON } from '../../../linalg/types';
import { cyclicMatrix, foldedPlace, type Cyclic } from '../../../models/structured/periodic';

export type Count = (x: number) => number;
/** Stands for a zero pivot. */
const TINY = EPSILON ** 2;

/** By the ratios of leading minors, the last from the expanded determinant (5.3). */
export const determinantCount =
  ({ a, b }: Cyclic): Count =>
  (x) => {
    const n = a.length;
    let q = a[0] - x || TINY;
    let inner = Infinity;
    let ratio = 1;
    let t = b[n - 1];
    let below = 0;
    for (let i = 0; i < n - 1; i++) {
      if (q < 0) below++;
      if (i > 0) inner = a[i] - x - b[i - 1] ** 2 / inner || TINY;
      ratio *= (i > 0 ? inner : 1) / q;
      t *= -b[i] / q;
      q = a[i + 1] - x - b[i] ** 2 / q || TINY;
    }
    return below + Number(q - b[n - 1] ** 2 * ratio + 2 * t < 0);
  };

/** By symmetric elimination (5.5)-(5.9), with a 2 × 2 pivot in place of a small one. t fills the last column. */
export const eliminationCount =
  ({ a, b }: Cyclic): Count =>
  (x) => {
    const last = a.length - 1;
    const edge = (i: number): number => (i === last - 1 ? b[i] : 0);
    let q = a[0] - x;
    let t = b[last];
    let s = a[last] - x;
    let below = 0;
    for (let i = 0; i < last; i++) {
      const d = a[i + 1] - x;
      const e = edge(i + 1);
      if (i + 1 < last && Math.abs(q) < 0.2 * b[i] ** 2) {
        const determinant = q * d - b[i] ** 2;
        below++;
        s -= (d * t * t - 2 * b[i] * t * e + q * e * e) / determinant;
        t = edge(i + 2) - (b[i + 1] * (q * e - b[i] * t)) / determinant;
        q = a[i + 2] - x - (b[i + 1] ** 2 * q) / determinant;
        i++;
      } else {
        q ||= TINY;
        if (q < 0) below++;
        s -= (t * t) / q;
        t = e - (b[i] * t) / q;
        q = d - b[i] ** 2 / q;
      }
    }
    return below + Number(s < 0);
  };

/** By the signs of the leading minors of the five-diagonal form, eliminating row by row with interchanges. */
export function pivotedCount(ring: Cyclic): Count {
  const rows = new Float64Array(5 * ring.a.length);
  forEachEntry(cyclicMatrix(ring, foldedPlace), (i, j, value) => {
    rows[4 * i + j + 2] = value;
  });
  return (x) => {
    const above = [Float64Array.of(1, 0, 0, 0, 0), Float64Array.of(1, 0, 0, 0, 0)];
    let row = new Float64Array(5);
    let below = 0;
    for (let start = 0; start < rows.length; start += 5) {
      for (let j = 0; j < 5; j++) row[j] = rows[start + j];
      row[2] -= x;
      let changed = false;
      for (let k = 0; k < 2; k++) {
        let pivot = above[k];
        if (Math.abs(row[0]) > Math.abs(pivot[0])) {
          if (row[0] < 0 === pivot[0] < 0) changed = !changed;
          above[k] = row;
          row = pivot;
          pivot = above[k];
        }
        const factor = row[0] / pivot[0];
        for (let j = 0; j < 4; j++) row[j] = row[j + 1] - factor * pivot[j + 1];
        row[4] = 0;
      }
      row[0] ||= TINY;
      if (row[0] < 0 !== changed) below++;
      const spare = above[0];
      above[0] = above[1];
      above[1] = row;
      row = spare;
    }
    return below;
  };
}

export function bisect(count: Count, index: number): number {
  // Uneven ends keep the trial points off 0 and other round numbers, at which a minor of a regular ring vanishes.
  let low = -1.01;
  let high = Math.PI / 3;
  while (high - low > EPSILON) {
    const x = (low + high) / 2;
    if (count(x) > index) high = x;
    else low = x;
    if (high - low <= 2 * EPSILON * Math.abs(x)) break;
  }
  return (low + high) / 2;
}
