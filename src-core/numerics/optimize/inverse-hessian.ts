/**
 * Estimates of the inverse Hessian from steps s and the changes y of the gradient, where s'y > 0.
 */
import { requireDenseEntries } from '../../base/limits';
import { column, identity } from '../../linalg/matrix';
import { addScaledInPlace, dot, scaleInPlace, vectorOf } from '../../linalg/vector';

export interface InverseHessian {
  times(gradient: Float64Array): Float64Array;
  update(s: Float64Array, y: Float64Array): void;
}

/**
 * Fletcher and Powell, "A rapidly convergent descent method for minimization", 1963, from the
 * identity. O(N²) in time and memory. It needs a nearly exact line search.
 */
export function davidonFletcherPowell(size: number): InverseHessian {
  requireDenseEntries("The quasi-Newton method's matrix", size, size);
  const H = identity(size);
  const times = (g: Float64Array): Float64Array => vectorOf(size, (j) => dot(column(H, j), g));
  return {
    times,
    update(s, y) {
      const z = times(y);
      const sy = dot(s, y);
      const zy = dot(z, y);
      if (!(zy > 0)) return;
      for (let j = 0; j < size; j++) {
        const h = column(H, j);
        const a = s[j] / sy;
        const b = z[j] / zy;
        for (let i = 0; i < size; i++) h[i] += a * s[i] - b * z[i];
      }
    },
  };
}

/** Nocedal, "Updating quasi-Newton matrices with limited storage", 1980. O(N × memory). */
export function limitedMemoryBfgs(memory: number): InverseHessian {
  /** The newest first. */
  const pairs: { s: Float64Array; y: Float64Array; sy: number }[] = [];
  return {
    times(gradient) {
      const q = gradient.slice();
      if (pairs.length === 0) return q;
      const shares = pairs.map(({ s, y, sy }) => {
        const share = dot(s, q) / sy;
        addScaledInPlace(q, -share, y);
        return share;
      });
      scaleInPlace(q, pairs[0].sy / dot(pairs[0].y, pairs[0].y));
      for (let k = pairs.length - 1; k >= 0; k--) {
        const { s, y, sy } = pairs[k];
        addScaledInPlace(q, shares[k] - dot(y, q) / sy, s);
      }
      return q;
    },
    update(s, y) {
      pairs.unshift({ s, y, sy: dot(s, y) });
      if (pairs.length > memory) pairs.pop();
    },
  };
}
