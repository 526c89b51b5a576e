/**
 * The lowest eigenvalues of Kx = λMx, for a symmetric K and a positive semidefinite M; both may be singular, and K may be
 * indefinite. With K - τM = RR' for a shift τ below them, they are τ + 1/θ for the largest eigenvalues θ of R⁻¹MR'⁻¹
 * (Ericsson and Ruhe, "The spectral transformation Lanczos method", 1980). The inertia of one more factorisation then
 * counts the eigenvalues below the last, and the search goes on until all are found (Grimes, Lewis and Simon, "A shifted
 * block Lanczos algorithm for solving sparse symmetric generalized eigenproblems", 1994).
 */
import { refuse } from '../../base/errors';
import { requireDenseEntries } from '../../base/limits';
import { createRandom, type Random } from '../../base/random';
import { column, diagonal, zeros } from '../matrix';
import { EPSILON, type Matrix, type RealMatrix } from '../types';
import { sortedIndices, vectorOf } from '../vector';
import { MatrixFamily } from './factor';
import { blockInner, BlockLanczos } from './lanczos';
import * as sparse from './matrix';
import type { Elimination } from './multifrontal';
import { BLOCK_WIDTH, readLane, storeEntries } from './solve';

/** The first shift lies this far below 0, in units of a typical K_ii/M_ii: some thousand rounding errors. */
const FIRST_GAP = 1e-12;
/** A θ this far below the largest is rounding, and belongs to an infinite eigenvalue. */
const MIN_THETA = 1e-13;
/** The wanted θ may span this ratio; the smallest loses as many digits. */
const WIDEST_RANGE = 1e5;
const MAX_SHIFTS = 8;
const MAX_ITERATIONS = 3000;

export interface LowestModes {
  /** Rising. Fewer than were asked for if the rest are infinite. */
  values: Float64Array;
  /** With X'MX = I. */
  vectors: Matrix;
  /** ε|x|'|K||x|: how far rounding in K moves each value. One within 20 times this of 0 is a rigid-body mode. */
  roundings: Float64Array;
  /** By the inertia, `counted` eigenvalues lie below `cut`, which is just under the last value; `found` of them are listed. */
  census: { cut: number; counted: number; found: number };
}

export interface SearchOptions {
  random?: Random;
  /** Called between steps, which lets a job be cancelled. */
  onStep?: () => void;
}

/** K and M as coefficients of a family's terms. */
export interface SymmetricPencil {
  family: MatrixFamily;
  stiffness: readonly number[];
  mass: readonly number[];
}

const shifted = ({ stiffness, mass }: SymmetricPencil, shift: number): number[] =>
  stiffness.map((k, term) => k - shift * mass[term]);

/** Rearranges X itself. Only near copies of a value change places, so little is moved. */
function withColumnsInOrder(X: Matrix, order: number[]): Matrix {
  const moved = order.map((from, to) => (from === to ? null : column(X, from).slice()));
  moved.forEach((values, to) => values && column(X, to).set(values));
  return X;
}

/** The Lanczos iteration at one shift, in the memory of its factorisation. */
class ShiftedSearch {
  readonly lanczos: BlockLanczos;
  private readonly n: number;
  private readonly terms;
  /** Addresses of the equilibration, of the pivots to the power -1/2, and of two blocks. */
  private readonly scales: number;
  private readonly roots: number;
  private readonly shapes: number;
  private readonly forces: number;

  constructor(
    private readonly pencil: SymmetricPencil,
    readonly shift: number,
    readonly factors: Elimination,
    count: number,
    { random = createRandom(), onStep }: SearchOptions,
  ) {
    const { space, plan, fronts, records } = factors;
    const n = plan.order.length;
    this.n = n;
    const inverses = space.doubles(factors.inverses, 2 * n);
    this.roots = space.put(vectorOf(n, (k) => Math.sqrt(inverses[2 * k])));
    this.scales = space.put(factors.scaling.rows);
    this.terms = plan.terms.map((term) => storeEntries(space, term));
    [this.shapes, this.forces] = [0, 1].map(() => space.allocate(BLOCK_WIDTH * n));
    const operator = (from: number, to: number): void => {
      onStep?.();
      this.toShapes(from);
      this.multiply(pencil.mass, to);
      space.kernels.scaleRows(n, this.scales, to, to);
      space.kernels.forward(fronts, records, 0, 0, to);
      space.kernels.scaleRows(n, this.roots, to, to);
    };
    this.lanczos = new BlockLanczos(space, n, operator, count + BLOCK_WIDTH, random);
  }

  /** λ - τ for each finite Ritz value, rising. */
  distances(): Float64Array {
    const { values } = this.lanczos;
    return values.filter((theta) => theta > 0 && theta > MIN_THETA * values[0]).map((theta) => 1 / theta);
  }

  /** The values are Rayleigh quotients, so they owe nothing to the shift or the factors. */
  modes(most: number): Omit<LowestModes, 'census'> {
    const { space, plan } = this.factors;
    const { n, shapes, forces } = this;
    const count = Math.min(most, this.distances().length);
    const values = new Float64Array(count);
    const roundings = new Float64Array(count);
    const vectors = zeros(n, count);
    for (let first = 0; first < count; first += BLOCK_WIDTH) {
      this.lanczos.readVectors(first, forces);
      this.toShapes(forces);
      const [masses, energies] = [this.pencil.mass, this.pencil.stiffness].map((coefficients) => {
        this.multiply(coefficients, forces);
        return diagonal(blockInner(space, n, shapes, forces));
      });
      const [x, bounds] = [shapes, forces].map((address) => space.doubles(address, BLOCK_WIDTH * n));
      bounds.fill(0);
      this.pencil.stiffness.forEach(
        (factor, term) => factor !== 0 && space.kernels.addAbsoluteTimes(...this.terms[term], factor, shapes, forces),
      );
      for (let lane = 0, k = first; lane < BLOCK_WIDTH && k < count; lane++, k++) {
        let bound = 0;
        for (let at = lane; at < x.length; at += BLOCK_WIDTH) bound += Math.abs(x[at]) * bounds[at];
        values[k] = energies[lane] / masses[lane];
        roundings[k] = (EPSILON * bound) / masses[lane];
        readLane(x, lane, plan.order, vectors.data, k, 1 / Math.sqrt(masses[lane]));
      }
    }
    const order = sortedIndices(values);
    return {
      values: Float64Array.from(order, (k) => values[k]),
      roundings: Float64Array.from(order, (k) => roundings[k]),
      vectors: withColumnsInOrder(vectors, order),
    };
  }

  /** shapes = R'⁻¹ from. */
  private toShapes(from: number): void {
    const { space, fronts, records } = this.factors;
    space.kernels.scaleRows(this.n, this.roots, from, this.shapes);
    space.kernels.backward(fronts, records, 0, 0, this.shapes);
    space.kernels.scaleRows(this.n, this.scales, this.shapes, this.shapes);
  }

  private multiply(coefficients: readonly number[], to: number): void {
    const { kernels } = this.factors.space;
    kernels.clear(BLOCK_WIDTH * this.n, to);
    coefficients.forEach(
      (factor, term) => factor !== 0 && kernels.addSparseTimes(...this.terms[term], factor, 0, this.shapes, to),
    );
  }
}

/** The median of |K_ii/M_ii|, which does not depend on the units of single coordinates. */
function typicalEigenvalue({ family, stiffness, mass }: SymmetricPencil): number {
  const masses = family.diagonal(mass);
  const ratios = family
    .diagonal(stiffness)
    .map((k, i) => Math.abs(k / masses[i]))
    .filter((ratio) => ratio > 0 && ratio < Infinity)
    .sort();
  return ratios[ratios.length >> 1] ?? 1;
}

/** A shift at `gap` below `level`, if the present one is so near the eigenvalues as to lose digits, or so far as to be slow. */
function betterShift(
  search: ShiftedSearch,
  count: number,
  scale: number,
  state: 'converged' | 'early' | 'slow',
): { level: number; gap: number } | null {
  const distances = search.distances();
  if (distances.length === 0) return null;
  const [nearest, last, beyond] = [1, count, count + BLOCK_WIDTH].map(
    (k) => distances[Math.min(k, distances.length) - 1],
  );
  const level = search.shift + nearest;
  if (last > WIDEST_RANGE * nearest) return { level, gap: 1e-3 * last };
  // Beside rigid-body modes, the others may have been taken for infinite.
  if (state === 'converged' && distances.length < count && last < 1e3 * FIRST_GAP * scale)
    return { level, gap: 1e-4 * scale };
  if (state === 'slow' && nearest > 3 * (beyond - nearest))
    return { level, gap: Math.max(0.05 * (beyond - nearest), 1e-4 * nearest) };
  return null;
}

function refuseIndefinite(): never {
  refuse(
    'singular',
    'The model is singular or its mass is not positive: some motion has a negative mass, or has none and no stiffness holds it.',
  );
}

function refuseUnconverged(): never {
  refuse(
    'not-converged',
    'The lowest modes did not converge: too many lie close together. Ask for fewer, or use a dense method.',
  );
}

function convergedSearch(pencil: SymmetricPencil, count: number, options: SearchOptions): ShiftedSearch {
  const scale = typicalEigenvalue(pencil);
  const start = (level: number, gap: number, growth: number): ShiftedSearch => {
    for (; ; gap *= growth) {
      const factors = pencil.family.eliminateDefinite(shifted(pencil, level - gap));
      if (factors) return new ShiftedSearch(pencil, level - gap, factors, count, options);
      if (gap >= scale / FIRST_GAP) refuseIndefinite();
    }
  };
  let search = start(0, FIRST_GAP * scale, 100);
  const blocks = Math.ceil(count / BLOCK_WIDTH);
  for (let shifts = 1; search.lanczos.steps < MAX_ITERATIONS;) {
    const isEarly = search.lanczos.steps === 0;
    const converged = search.lanczos.converge(count, isEarly ? blocks + 4 : 4 * blocks + 24);
    const { values } = search.lanczos;
    if (values.at(-1)! < -1e-6 * Math.abs(values[0])) refuseIndefinite();
    const pace = isEarly ? 'early' : 'slow';
    const better = shifts < MAX_SHIFTS && betterShift(search, count, scale, converged ? 'converged' : pace);
    if (better) {
      pencil.family.recycle(search.factors.space);
      search = start(better.level, better.gap, 4);
      shifts++;
    } else if (converged) return search;
  }
  refuseUnconverged();
}

/** A level just under the last value and its copies, clear of them by more than rounding can move them. */
function cutBelowLast(
  { values, roundings }: Omit<LowestModes, 'census'>,
  shift: number,
): { cut: number; found: number } {
  // The first term allows for the growth of rounding errors in an indefinite factorisation.
  const margin = (k: number): number => 1e-8 * (values[k] - shift) + 20 * roundings[k];
  let found = values.length;
  let cut = Infinity;
  while (found > 0 && values[found - 1] + margin(found - 1) >= Math.min(cut, values.at(-1)!)) {
    found--;
    cut = Math.min(cut, values[found] - margin(found));
  }
  return { cut: values.length > 0 ? cut : shift, found };
}

/** As `lowestModes`. Calls on one family share its ordering, which suits a model whose parameters change. */
export function lowestModesOfPencil(pencil: SymmetricPencil, wanted: number, options: SearchOptions = {}): LowestModes {
  const { family } = pencil;
  const count = Math.min(wanted, family.order);
  if (count === 0) {
    const none = new Float64Array(0);
    return {
      values: none,
      vectors: zeros(family.order, 0),
      roundings: none,
      census: { cut: -Infinity, counted: 0, found: 0 },
    };
  }
  requireDenseEntries('The table of mode shapes', family.order, count);
  const search = convergedSearch(pencil, count, options);
  for (let before: Float64Array | undefined; ;) {
    const modes = search.modes(count);
    const { cut, found } = cutBelowLast(modes, search.shift);
    const factors = family.ldl(shifted(pencil, cut));
    const counted = factors.inertia.negative;
    factors.release();
    const isStuck = before?.every((value, k) => modes.values[k] >= value - 1e-10 * (value - search.shift));
    if (counted <= found || isStuck) {
      family.recycle(search.factors.space);
      return { ...modes, census: { cut, counted, found } };
    }
    // A block finds at most four copies of an eigenvalue; fresh vectors find the next four.
    before = modes.values;
    search.lanczos.lock(modes.values.length);
    if (!search.lanczos.converge(modes.values.length + Math.min(BLOCK_WIDTH, counted - found), MAX_ITERATIONS))
      refuseUnconverged();
  }
}

/** The `count` lowest modes; a null M is the identity. Refuses a motion that has neither mass nor stiffness as singular. */
export function lowestModes(
  K: RealMatrix,
  M: RealMatrix | null,
  count: number,
  options: SearchOptions = {},
): LowestModes {
  const family = new MatrixFamily([K, M ?? sparse.identity(K.rows)]);
  return lowestModesOfPencil({ family, stiffness: [1, 0], mass: [0, 1] }, count, options);
}
