/**
 * The eigenvalues of largest modulus of a real or complex operator, by Arnoldi's method with the restarts of Stewart,
 * "A Krylov-Schur algorithm for large eigenproblems" (2001). One starting vector meets only one copy of a repeated
 * eigenvalue, so the converged subspace is locked and the search begun again, until it finds nothing larger.
 * A step costs one application of the operator and 8n operations for each vector of the basis (32n if complex).
 */
import { Refusal } from '../../base/errors';
import { createRandom, type Random } from '../../base/random';
import * as complex from '../complex';
import * as complexMatrix from '../complex-matrix';
import type { Dense } from '../complex-matrix';
import { eigen, type Eigensystem } from '../eigen';
import { Workspace } from '../kernels/workspace';
import { lapack, real, scratch } from '../lapack/call';
import { column, setBlock } from '../matrix';
import { multiply } from '../product';
import { complexSchur, realSchur, reorderSchur, type Schur } from '../schur';
import { complexSvd, svd } from '../svd';
import { EPSILON, type Complex, type ComplexMatrix, type Matrix } from '../types';
import { indices, sortedIndices, vectorOf } from '../vector';
import type { SearchOptions } from './lowest-modes';

/** The relative residual at which a subspace has converged. */
const TOLERANCE = 1e-12;
/** Eigenvalues this close, relative to their size, are taken as copies of one. */
export const SAME = 1e-9;
const MAX_RESTARTS = 300;

export interface Operator {
  order: number;
  isComplex: boolean;
  /** On one column, which is complex if the operator is. It must not be kept or changed. */
  apply(x: Dense): Dense;
}

/** Orthonormal columns in the kernels' memory: one array of them if real, and two if complex. */
class Basis {
  private readonly space = new Workspace();
  private readonly parts: number[];
  private readonly shares: number[];

  constructor(
    private readonly n: number,
    isComplex: boolean,
    private readonly capacity: number,
  ) {
    [this.parts, this.shares] = [n * capacity, capacity].map((count) =>
      indices(isComplex ? 2 : 1).map(() => this.space.allocate(count)),
    );
  }

  /** A view. */
  columns(left: number, right: number): Dense {
    const rows = this.n;
    const cols = right - left;
    const [re, im] = this.parts.map((part) => this.space.doubles(part + 8 * rows * left, rows * cols));
    return im ? { rows, cols, re, im } : { rows, cols, data: re };
  }

  /** Sets the columns from `left` on. */
  set(left: number, X: Dense): void {
    const [from, to] = [X, this.columns(left, left + X.cols)].map(partsOf);
    to.forEach((part, k) => (from[k] ? part.data.set(from[k].data) : part.data.fill(0)));
  }

  /**
   * Makes column j orthogonal to those before it by classical Gram-Schmidt, twice, and of length 1 unless it is
   * negligible beside `scale` or its former self. Returns its shares in them, and then its length, 0 if negligible.
   */
  orthonormalize(j: number, scale: number): ComplexMatrix {
    const { n, parts, shares, space } = this;
    const total = complexMatrix.zeros(j + 1, 1);
    const w = parts.map((part) => part + 8 * n * j);
    // Each real product: the part of the basis, of the factor and of the result; its sign, and its sign in the adjoint.
    const products = [
      [0, 0, 0, 1, 1],
      [1, 1, 0, -1, 1],
      [0, 1, 1, 1, 1],
      [1, 0, 1, 1, -1],
    ].slice(0, parts.length ** 2);
    for (let pass = 0; pass < 2; pass++) {
      shares.forEach((share) => space.kernels.clear(this.capacity, share));
      for (const [a, x, y, , sign] of products) space.kernels.addDots(n, j, sign, parts[a], n, w[x], shares[y], 1);
      for (const [a, x, y, sign] of products) space.kernels.addColumns(n, j, -sign, parts[a], n, shares[x], 1, w[y]);
      shares.forEach((share, k) =>
        space.doubles(share, j).forEach((value, i) => ((k ? total.im : total.re)[i] += value)),
      );
    }
    const length = Math.sqrt(w.reduce((square, part) => square + space.kernels.dot(n, part, part), 0));
    if (j >= n || length <= 100 * EPSILON * Math.max(scale, complexMatrix.frobeniusNorm(total))) return total;
    total.re[j] = length;
    w.forEach((part) => space.kernels.copyScaled(n, 1 / length, part, part));
    return total;
  }

  /** The columns from `left` on, times Z; real if both are. */
  times(left: number, Z: Dense): Dense {
    const V = this.columns(left, left + Z.rows);
    return 'im' in V || 'im' in Z ? complexMatrix.multiply(V, Z) : multiply(V, Z);
  }
}

const partsOf = (A: Dense): Matrix[] => ('im' in A ? [complexMatrix.realPart(A), complexMatrix.imaginaryPart(A)] : [A]);
const byFallingModulus = (values: Complex[]): number[] => sortedIndices(values.map((value) => -complex.abs(value)));

/** Close pairs of a real Schur form may not change places stably. Then ever more neighbours move with the chosen values. */
function reorderWithNeighbours(form: Schur, chosen: Set<number>): Schur & { count: number } {
  const centres = form.values.filter((_, k) => chosen.has(k));
  for (let reach = 0; ; reach = 100 * reach || 1e-8) {
    const isNear = (value: Complex): boolean =>
      centres.some((centre) => complex.distance(value, centre) < reach * complex.abs(centre));
    try {
      return reorderSchur(form, (value, k) => chosen.has(k) || isNear(value));
    } catch (error) {
      if (!(error instanceof Refusal) || reach > 2) throw error;
    }
  }
}

/** Moves the `most` largest eigenvalues to the top left; `count` may be more, so as not to split a pair or a cluster. */
function largestFirst(form: Schur<Dense>, most: number): Schur<Dense> & { count: number } {
  const chosen = new Set(byFallingModulus(form.values).slice(0, most));
  if (!('im' in form.T)) return reorderWithNeighbours(form as Schur, chosen);
  const n = form.T.rows;
  const T = complexMatrix.copy(form.T);
  const Z = complexMatrix.copy(form.Z);
  const values = complex.zeroVector(n);
  const flags = Int32Array.from(form.values, (_, k) => Number(chosen.has(k)));
  lapack('ztrsen', 'N', 'V', flags, n, T, n, Z, n, values, 0, real(0), real(0), scratch(2), 1);
  return { T, Z, values: complex.toList(values), count: chosen.size };
}

/** Groups the indices of values that are copies of one another. */
export function groupCopies(values: readonly Complex[], tolerance: (value: Complex) => number): number[][] {
  const groups: number[][] = [];
  values.forEach((value, k) => {
    const group = groups.find(([first]) => complex.distance(values[first], value) <= tolerance(value));
    if (group) group.push(k);
    else groups.push([k]);
  });
  return groups;
}

/** The eigenvectors of T. Those of a repeated eigenvalue, which rounding may leave almost parallel, are made orthonormal. */
function eigenvectorsOf(T: Dense): Eigensystem {
  const { values, vectors } = eigen(T);
  for (const group of groupCopies(values, (value) => SAME * complex.abs(value))) {
    if (group.length === 1) continue;
    // Rounding can also turn a real double eigenvalue into a pair.
    const isReal = !('im' in T) && Math.abs(values[group[0]].im) <= SAME * complex.abs(values[group[0]]);
    const value = isReal ? complex.of(values[group[0]].re) : values[group[0]];
    if (isReal) group.forEach((k) => (values[k] = complex.of(values[k].re)));
    const shifted = complexMatrix.shift(T, complex.scale(value, -1));
    const { values: sizes, V } = isReal ? svd(complexMatrix.realPart(shifted)) : complexSvd(shifted);
    const first = T.rows - group.length;
    // Otherwise the eigenvalue is defective, and has no such vectors.
    if (sizes[first] > SAME * complex.abs(value) + 10 * EPSILON * sizes[0]) continue;
    group.forEach((k, copy) =>
      partsOf(vectors).forEach((part, half) =>
        column(part, k).set(column(partsOf(complexMatrix.from(V))[half], first + copy)),
      ),
    );
  }
  return { values, vectors };
}

/** The relation operator × V(:, 0…size-1) = V(:, 0…size) H, in which the first `locked` columns span an invariant subspace. */
class KrylovSchur {
  locked = 0;
  lockedValues: Complex[] = [];
  private size = 0;
  /** The size of the operator, as far as it has been seen. */
  private scale = 0;
  private basis: Basis;
  private H: ComplexMatrix;

  constructor(
    private readonly operator: Operator,
    private readonly window: number,
    private readonly random: Random,
    private readonly onStep?: () => void,
  ) {
    this.basis = new Basis(operator.order, operator.isComplex, 2 * window + 1);
    this.H = complexMatrix.zeros(2 * window + 1);
  }

  /**
   * From a new random vector, converges and locks up to `most` eigenvalues of modulus above `level`.
   * Returns how many they are, or null if they do not converge.
   */
  search(most: number, level: number): number | null {
    this.makeRoom();
    this.size = this.locked;
    if (!this.seed()) return 0;
    for (let restart = 0; restart < MAX_RESTARTS; restart++) {
      const isExhausted = !this.expand();
      const { locked, size } = this;
      const active = this.block(locked, size);
      const form = 'im' in active ? complexSchur(active) : realSchur(active);
      const above = Math.min(most, form.values.filter((value) => complex.abs(value) > level).length);
      const kept = largestFirst(form, Math.ceil((above + size - locked) / 2));
      const leading = largestFirst(kept, Math.max(1, above));
      const residuals = complexMatrix.multiply(complexMatrix.block(this.H, size, size + 1, locked, size), leading.Z);
      const residual = complexMatrix.frobeniusNorm(complexMatrix.block(residuals, 0, 1, 0, leading.count));
      const least = Math.min(...leading.values.slice(0, leading.count).map(complex.abs));
      // To be sure that nothing is left above the level, the largest value below it need only be roughly known.
      const allowed = Math.max(TOLERANCE * least + EPSILON * this.scale, above === 0 ? 1e-4 * (level - least) : 0);
      const isDone = isExhausted || residual <= allowed;
      const countIfDone = above === 0 ? 0 : leading.count;
      let count = isDone ? countIfDone : Math.max(kept.count, leading.count);
      if (!this.operator.isComplex && leading.values[count - 1]?.im > 0) count++;
      this.truncate(leading, count, isDone ? null : residuals);
      if (!isDone) continue;
      this.locked += count;
      this.lockedValues.push(...leading.values.slice(0, count));
      return count;
    }
    return null;
  }

  eigensystem(): Eigensystem {
    const { values, vectors } = eigenvectorsOf(this.block(0, this.locked));
    const order = byFallingModulus(values);
    return {
      values: order.map((k) => values[k]),
      vectors: complexMatrix.from(this.basis.times(0, complexMatrix.select(vectors, null, order))),
    };
  }

  private block(from: number, to: number): Dense {
    const part = complexMatrix.block(this.H, from, to, from, to);
    return this.operator.isComplex ? part : complexMatrix.realPart(part);
  }

  private put(top: number, left: number, part: Dense): void {
    partsOf(part).forEach((half, k) => setBlock(partsOf(this.H)[k], top, left, half));
  }

  private makeRoom(): void {
    if (this.locked + this.window < this.H.rows) return;
    const vectors = this.basis.columns(0, this.locked);
    const T = this.block(0, this.locked);
    const capacity = this.locked + 2 * this.window;
    this.basis = new Basis(this.operator.order, this.operator.isComplex, capacity);
    this.basis.set(0, vectors);
    this.H = complexMatrix.zeros(capacity);
    this.put(0, 0, T);
  }

  private applyTo(from: number, to: number): ComplexMatrix {
    this.onStep?.();
    this.basis.set(to, this.operator.apply(this.basis.columns(from, from + 1)));
    const shares = this.basis.orthonormalize(to, this.scale);
    this.scale = Math.max(this.scale, complexMatrix.frobeniusNorm(shares));
    return shares;
  }

  /**
   * Puts a random vector after the basis, and applies the operator to it thrice. That removes its part in the null
   * space, with Jordan chains up to that length. False if nothing is left.
   */
  private seed(): boolean {
    const { size, operator } = this;
    this.basis.set(size, {
      rows: operator.order,
      cols: 1,
      data: vectorOf(operator.order, () => this.random.uniform() - 0.5),
    });
    return (
      this.basis.orthonormalize(size, 0).re[size] > 0 && [1, 2, 3].every(() => this.applyTo(size, size).re[size] > 0)
    );
  }

  /** Fills the window; false if the operator's range ran out first. */
  private expand(): boolean {
    while (this.size < this.locked + this.window) {
      const shares = this.applyTo(this.size, this.size + 1);
      this.put(0, this.size++, shares);
      if (shares.re[this.size] === 0 && !this.seed()) return false;
    }
    return true;
  }

  /** Keeps the first `count` Schur vectors of the active part and, if their `residuals` are given, the next vector. */
  private truncate({ T, Z }: Schur<Dense>, count: number, residuals: ComplexMatrix | null): void {
    const { locked, size, H } = this;
    const leading = complexMatrix.block(Z, 0, Z.rows, 0, count);
    this.basis.set(locked, this.basis.times(locked, 'im' in Z ? leading : complexMatrix.realPart(leading)));
    this.H = complexMatrix.zeros(H.rows);
    this.put(0, 0, complexMatrix.block(H, 0, locked, 0, locked));
    this.put(0, locked, complexMatrix.multiply(complexMatrix.block(H, 0, locked, locked, size), leading));
    this.put(locked, locked, complexMatrix.block(T, 0, count, 0, count));
    this.size = locked + count;
    if (!residuals) return;
    this.put(this.size, locked, complexMatrix.block(residuals, 0, 1, 0, count));
    this.basis.set(this.size, this.basis.columns(size, size + 1));
  }
}

/**
 * At least the `count` largest eigenvalues, by falling modulus and with every copy, and their unit vectors; null if they
 * do not converge. A real operator's pairs are not split. Eigenvalues that are 0 to rounding are left out.
 */
export function largestEigenvalues(
  operator: Operator,
  count: number,
  { random = createRandom(), onStep }: SearchOptions = {},
): Eigensystem | null {
  const krylov = new KrylovSchur(operator, Math.min(2 * count + 24, operator.order + 1), random, onStep);
  let least = 0;
  while (count > 0) {
    const found = krylov.search(count, (1 + SAME) * least);
    if (found === null) return null;
    if (found === 0) break;
    least = krylov.lockedValues.map(complex.abs).sort((a, b) => b - a)[count - 1] ?? 0;
  }
  const { values, vectors } = krylov.eigensystem();
  const kept = values.filter((value, k) => k < count || complex.abs(value) >= (1 - SAME) * least).length;
  return { values: values.slice(0, kept), vectors: complexMatrix.block(vectors, 0, vectors.rows, 0, kept) };
}
