/**
 * The transformations of Wu and Narasimhamurthi's iteration: Ht brings (A, b) to Hessenberg form,
 * and ITE chases one bulge down it, both by pivoted eliminations. For a symmetric A, SHt and SITE
 * use reflectors throughout, in the steps where the paper keeps an elimination too.
 */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { frobeniusNorm } from '../../linalg/matrix';
import { isSymmetric } from '../../linalg/operations';
import { reflectColumns, reflectorOf, reflectRows } from '../../linalg/reflector';
import { EPSILON, type Complex, type ComplexMatrix, type Matrix } from '../../linalg/types';
import { indexOfMaximum } from '../../linalg/vector';

/** Below this share of |A| an entry has as good as underflowed, and the bulge would die on it. */
const UNDERFLOW = 1e-150;

/** Swaps the two rows, or columns, that start at the entries `a` and `b`. */
function swap(X: ComplexMatrix, a: number, b: number, stride: number): void {
  for (const part of [X.re, X.im]) {
    for (let k = 0, i = a, j = b; k < X.rows; k++, i += stride, j += stride) {
      const kept = part[i];
      part[i] = part[j];
      part[j] = kept;
    }
  }
}

/** The row or column that starts at `target` gains `factor` times that at `source`. */
function addMultiple(
  X: ComplexMatrix,
  target: number,
  source: number,
  stride: number,
  count: number,
  factor: Complex,
  isReal: boolean,
): void {
  const { re, im } = X;
  const end = target + count * stride;
  if (isReal) for (let i = target, j = source; i < end; i += stride, j += stride) re[i] += factor.re * re[j];
  else {
    for (let i = target, j = source; i < end; i += stride, j += stride) {
      re[i] += factor.re * re[j] - factor.im * im[j];
      im[i] += factor.re * im[j] + factor.im * re[j];
    }
  }
}

/** H = TAT⁻¹, as the iteration changes it. */
export class HessenbergIteration {
  readonly H: ComplexMatrix;
  /** T', whose last columns come to span the kept modes' left invariant subspace. */
  readonly left: ComplexMatrix;
  /** |A|, in the Frobenius norm. */
  readonly size: number;
  private readonly symmetric: boolean;
  private isReal = true;

  /** Ht or SHt, in 5n³/6 or 2n³ operations. */
  constructor(A: Matrix, b: Float64Array) {
    const n = A.rows;
    this.H = complexMatrix.copy(A);
    this.left = complexMatrix.identity(n);
    this.size = frobeniusNorm(A);
    this.symmetric = isSymmetric(A, 4 * EPSILON);
    const start = Array.from(b, (value) => complex.of(value));
    this.eliminate(0, start);
    for (let j = 0; j < n - 2; j++) this.clearColumn(j, n);
    // A repeated pole breaks the chain. A link at the level of rounding mends it, and the sweeps make it grow.
    for (let j = 0; j < n - 1; j++)
      if (this.subdiagonal(j + 1) < EPSILON / n) this.H.re[j + 1 + j * n] = (EPSILON / n) * this.size;
  }

  /** The subdiagonal entry in this row, over |A|. */
  subdiagonal(row: number): number {
    return complex.abs(complexMatrix.entry(this.H, row, row - 1)) / this.size;
  }

  /** The similarity that clears all but the first entry of x, which is placed from row `top` down. */
  private eliminate(top: number, x: Complex[]): void {
    const { H, left } = this;
    const n = H.rows;
    if (this.symmetric) {
      const realParts = x.map(({ re }) => re);
      const P = reflectorOf(realParts, 0, top);
      reflectRows(complexMatrix.realPart(H), P, Math.max(0, top - 1));
      for (const X of [H, left]) reflectColumns(complexMatrix.realPart(X), P);
      return;
    }
    const pivot = indexOfMaximum(x.map(complex.abs));
    if (complex.abs(x[pivot]) === 0) return;
    if (pivot > 0) {
      [x[0], x[pivot]] = [x[pivot], x[0]];
      swap(H, top, top + pivot, n);
      for (const X of [H, left]) swap(X, top * n, (top + pivot) * n, 1);
    }
    const first = Math.max(0, top - 1);
    for (let k = 1; k < x.length; k++) {
      const multiplier = complex.divide(x[k], x[0]);
      const negated = complex.scale(multiplier, -1);
      addMultiple(H, top + k + first * n, top + first * n, n, n - first, negated, this.isReal);
      addMultiple(H, top * n, (top + k) * n, 1, Math.min(n, top + x.length + 1), multiplier, this.isReal);
      addMultiple(left, (top + k) * n, top * n, 1, n, negated, this.isReal);
    }
  }

  /** Clears column j from below its subdiagonal down to row `bottom`. */
  private clearColumn(j: number, bottom: number): void {
    const entries = Array.from({ length: bottom - j - 1 }, (_, k) => complexMatrix.entry(this.H, j + 1 + k, j));
    this.eliminate(j + 1, entries);
    for (let i = j + 2; i < bottom; i++) complexMatrix.setEntry(this.H, i, j, complex.of(0));
  }

  /**
   * ITE or SITE on the pair (H, (H - shift I)e₁), started anew below each entry that has
   * underflowed. O(n²).
   */
  sweep(shift: Complex): void {
    const { H } = this;
    this.isReal &&= shift.im === 0;
    for (let i = 0; i < H.rows - 1; i++) {
      if (i > 0 && !this.hasBulgeDied(i)) {
        this.clearColumn(i - 1, i + 2);
        continue;
      }
      if (i > 0) for (const row of [i, i + 1]) complexMatrix.setEntry(H, row, i - 1, complex.of(0));
      const shifted = complex.subtract(complexMatrix.entry(H, i, i), shift);
      this.eliminate(i, [shifted, complexMatrix.entry(H, i + 1, i)]);
    }
  }

  /** Whether the subdiagonal entry of this row, and the bulge below it, have both underflowed. */
  private hasBulgeDied(row: number): boolean {
    if (!(this.subdiagonal(row) < UNDERFLOW)) return false;
    return complex.abs(complexMatrix.entry(this.H, row + 1, row - 1)) < UNDERFLOW * this.size;
  }
}
