/**
 * The largest eigenvalues of a symmetric operator, by block Lanczos with full reorthogonalisation and thick restarts
 * (Golub and Underwood, "The block Lanczos method for computing eigenvalues", 1977; Wu and Simon, "Thick-restart Lanczos
 * method for large symmetric eigenvalue problems", 2000). All long vectors stay in the kernels' memory, in blocks of
 * four. A step costs one application of the operator and 16n operations for each vector of the basis.
 */
import type { Random } from '../../base/random';
import { symmetricEigen } from '../eigen';
import type { Workspace } from '../kernels/workspace';
import { column, entry, identity, matrixOf, select, transpose, zeros } from '../matrix';
import { multiply } from '../product';
import { EPSILON, type Matrix } from '../types';
import { indices, norm } from '../vector';
import { BLOCK_WIDTH as WIDTH } from './solve';

/** The relative residual at which a pair has converged. Its eigenvalue is then right to about the square of this. */
const TOLERANCE = 1e-11;
/** Rows taken at a time, so that what is used again stays in the cache. */
const CHUNK = 512;
const ROW_BYTES = 8 * WIDTH;

/** Reads the block at the first address and writes the one at the second. */
export type BlockOperator = (from: number, to: number) => void;

export class BlockLanczos {
  /** The Ritz values, falling. */
  values: Float64Array = new Float64Array(0);
  steps = 0;
  /** Addresses. The operator has been applied to the first `size` blocks, and the one after them is next. */
  private readonly blocks: number[];
  private size = 0;
  /** Blocks from here on are coupled to the next one. */
  private coupledFrom = 0;
  /** The columns that hold a vector, rising. The others are zero: the space has run out, or a block was left short. */
  private live: number[] = [];
  /** The operator in the basis; only its lower triangle is kept. */
  private projected: Matrix;
  /** The next block's share in the image of the last one. */
  private coupling = zeros(WIDTH);
  private ritzVectors = zeros(0);
  private readonly image: number;
  private readonly tiles: number;
  private readonly chunks: number;

  /** @param most The largest number of pairs that will be asked for. */
  constructor(
    private readonly space: Workspace,
    private readonly n: number,
    private readonly operator: BlockOperator,
    most: number,
    private readonly random: Random,
  ) {
    // Empirical: a smaller basis restarts too often, and a larger one spends more on orthogonality than it saves.
    const capacity = Math.ceil(Math.min(2 * most + 48, n + 2 * WIDTH) / WIDTH);
    this.blocks = indices(capacity + 1).map(() => space.allocate(WIDTH * n));
    this.image = space.allocate(WIDTH * n);
    this.tiles = space.allocate(WIDTH * WIDTH * capacity * capacity);
    this.chunks = space.allocate(WIDTH * CHUNK * capacity);
    this.projected = zeros(WIDTH * capacity);
    this.startAfresh();
  }

  /** Takes at most `steps` more steps. True once the `wanted` largest pairs have converged, or all that there are. */
  converge(wanted: number, steps: number, leastInterval: number = 1): boolean {
    // A test costs O(size³), so with short vectors and a long basis it is not made at every step.
    const interval = Math.max(leastInterval, Math.ceil((WIDTH * this.blocks.length) ** 2 / (4 * this.n)));
    for (let step = 1; step <= steps; step++) {
      if (this.size === this.blocks.length - 1) this.restart(wanted);
      this.advance();
      const isComplete = this.live.at(-1)! < WIDTH * this.size;
      const isDue =
        step === steps || this.size === this.blocks.length - 1 || (step % interval === 0 && WIDTH * this.size > wanted);
      if (!isDue && !isComplete) continue;
      this.project();
      if (isComplete || (this.values.length >= wanted && indices(wanted).every((k) => this.hasConverged(k))))
        return true;
    }
    return false;
  }

  /** Keeps the `count` largest pairs, which must have converged, and goes on from new random vectors. */
  lock(count: number): void {
    this.compress(count);
    this.startAfresh();
  }

  /** Writes Ritz vectors `first` to `first + 3` to the block at `to`. */
  readVectors(first: number, to: number): void {
    for (let b = 0; b < this.size; b++) {
      this.putTile(0, this.ritzTile(b, first, this.values.length));
      this.space.kernels.addBlockTimes(this.n, this.blocks[b], this.tiles, to, Number(b === 0));
    }
  }

  private startAfresh(): void {
    const lanes = indices(Math.min(WIDTH, this.n - this.live.length));
    this.space.doubles(this.blocks[this.size], WIDTH * this.n).fill(0);
    this.randomize(lanes);
    this.orthonormalize();
  }

  private advance(): void {
    const last = this.size++;
    const next = this.blocks[this.size];
    this.operator(this.blocks[last], next);
    // In exact arithmetic the image has no share in the blocks before `coupledFrom`.
    for (let b = last; b >= this.coupledFrom; b--) {
      const share = this.removeShare(b);
      for (let j = 0; j < WIDTH; j++) {
        for (let i = 0; i < WIDTH; i++)
          this.projected.data[WIDTH * last + j + (WIDTH * b + i) * this.projected.rows] = entry(share, i, j);
      }
    }
    this.coupledFrom = last;
    this.space.kernels.gather(WIDTH * this.n, next, 1, this.image);
    this.orthonormalize();
    this.coupling = this.inner(next, this.image);
    this.steps++;
  }

  private project(): void {
    const used = this.live.filter((place) => place < WIDTH * this.size);
    const { values, vectors } = symmetricEigen(select(this.projected, used, used));
    this.values = values.reverse();
    this.ritzVectors = zeros(WIDTH * this.size, used.length);
    for (let k = 0; k < used.length; k++) {
      const from = column(vectors, used.length - 1 - k);
      const to = column(this.ritzVectors, k);
      used.forEach((place, i) => (to[place] = from[i]));
    }
  }

  private hasConverged(k: number): boolean {
    const tail = { rows: WIDTH, cols: 1, data: column(this.ritzVectors, k).subarray(-WIDTH) };
    return norm(multiply(this.coupling, tail).data) <= TOLERANCE * Math.abs(this.values[k]) + EPSILON * this.values[0];
  }

  private restart(wanted: number): void {
    const last = this.size;
    const lanes = this.live.filter((place) => place >= WIDTH * this.size).map((place) => place % WIDTH);
    this.compress(WIDTH * Math.min(last - 1, Math.ceil((0.65 * wanted + 0.35 * WIDTH * last) / WIDTH)));
    [this.blocks[this.size], this.blocks[last]] = [this.blocks[last], this.blocks[this.size]];
    this.live.push(...lanes.map((lane) => WIDTH * this.size + lane));
  }

  /** Replaces the basis by its `most` largest Ritz vectors. */
  private compress(most: number): void {
    const { kernels } = this.space;
    const count = Math.min(most, this.values.length);
    const kept = Math.ceil(count / WIDTH);
    for (let to = 0; to < kept; to++) {
      for (let b = 0; b < this.size; b++) this.putTile(b + to * this.size, this.ritzTile(b, WIDTH * to, count));
    }
    for (let top = 0; top < this.n; top += CHUNK) {
      const rows = Math.min(CHUNK, this.n - top);
      const chunk = (to: number): number => this.chunks + to * CHUNK * ROW_BYTES;
      for (let to = 0; to < kept; to++) {
        for (let b = 0; b < this.size; b++) {
          kernels.addBlockTimes(
            rows,
            this.blocks[b] + top * ROW_BYTES,
            this.tileAt(b + to * this.size),
            chunk(to),
            Number(b === 0),
          );
        }
      }
      for (let to = 0; to < kept; to++) kernels.gather(WIDTH * rows, chunk(to), 1, this.blocks[to] + top * ROW_BYTES);
    }
    this.projected = zeros(this.projected.rows);
    for (let k = 0; k < count; k++) this.projected.data[k * (this.projected.rows + 1)] = this.values[k];
    [this.size, this.coupledFrom, this.live] = [kept, 0, indices(count)];
  }

  /**
   * Makes the next block orthonormal, and orthogonal to the basis, by passes of Cholesky QR. It is done when a pass over
   * the whole basis has left each vector at least half its length. A vector that keeps vanishing is replaced at random.
   */
  private orthonormalize(): void {
    const next = this.blocks[this.size];
    const width = Math.min(WIDTH, this.n - this.live.length);
    for (let pass = 0; ; pass++) {
      if (pass > 0) for (let b = 0; b < this.size; b++) this.removeShare(b);
      const gram = this.inner(next, next);
      if (!Number.isFinite(norm(gram.data))) throw new Error('The Lanczos vectors are not finite');
      const { mixing, squares } = orthonormalMixing(gram, width);
      this.putTile(0, mixing);
      this.space.kernels.addBlockTimes(this.n, next, this.tiles, next, 1);
      const short = indices(width).filter((lane) => squares[lane] < 0.25 || squares[lane] > 4);
      if (pass > 0 && short.length === 0) break;
      this.randomize(short.filter((lane) => squares[lane] === 0 || pass % 4 === 3));
    }
    this.live.push(...indices(width).map((lane) => WIDTH * this.size + lane));
  }

  private randomize(lanes: number[]): void {
    const block = this.space.doubles(this.blocks[this.size], WIDTH * this.n);
    for (const lane of lanes) for (let i = 0; i < this.n; i++) block[WIDTH * i + lane] = this.random.uniform() - 0.5;
  }

  /** Takes from the next block its projection on block b, and returns the coefficients. */
  private removeShare(b: number): Matrix {
    const share = this.inner(this.blocks[b], this.blocks[this.size]);
    this.putTile(0, { ...share, data: share.data.map((value) => -value) });
    this.space.kernels.addBlockTimes(this.n, this.blocks[b], this.tiles, this.blocks[this.size], 0);
    return share;
  }

  private inner(V: number, W: number): Matrix {
    return blockInner(this.space, this.n, V, W);
  }

  private ritzTile(b: number, first: number, count: number): Matrix {
    return matrixOf(WIDTH, WIDTH, (i, j) =>
      first + j < count ? entry(this.ritzVectors, WIDTH * b + i, first + j) : 0,
    );
  }

  private tileAt(index: number): number {
    return this.tiles + index * WIDTH * ROW_BYTES;
  }

  private putTile(index: number, tile: Matrix): void {
    this.space.doubles(this.tileAt(index), WIDTH * WIDTH).set(transpose(tile).data);
  }
}

/** V'W for two blocks of n rows, summed in chunks, which also keeps the rounding error from growing with n. */
export function blockInner(space: Workspace, n: number, V: number, W: number): Matrix {
  const { top } = space;
  const tile = space.zeros(WIDTH * WIDTH);
  for (let row = 0; row < n; row += CHUNK)
    space.kernels.addTile(Math.min(CHUNK, n - row), 1, V + row * ROW_BYTES, W + row * ROW_BYTES, tile, WIDTH);
  space.top = top;
  return { rows: WIDTH, cols: WIDTH, data: space.doubles(tile, WIDTH * WIDTH).slice() };
}

/**
 * Gram-Schmidt on the first `width` vectors of a block, from their Gram matrix alone: the block times `mixing` is
 * orthonormal, and `squares` are the squared lengths that were left. One lost to rounding is given a floor.
 */
function orthonormalMixing(gram: Matrix, width: number): { mixing: Matrix; squares: Float64Array } {
  const mixing = identity(WIDTH);
  const squares = new Float64Array(WIDTH);
  const R = zeros(WIDTH);
  for (let j = 0; j < WIDTH; j++) {
    const weights = column(mixing, j);
    const shares = column(R, j);
    for (let i = 0; i < j; i++) {
      for (let k = 0; k <= i; k++) shares[i] += entry(mixing, k, i) * entry(gram, k, j);
      for (let k = 0; k <= i; k++) weights[k] -= shares[i] * entry(mixing, k, i);
    }
    squares[j] = j < width ? Math.max(entry(gram, j, j) - norm(shares) ** 2, 1e-12 * entry(gram, j, j)) : 0;
    for (let k = 0; k <= j; k++) weights[k] *= squares[j] > 0 ? 1 / Math.sqrt(squares[j]) : 0;
  }
  return { mixing, squares };
}
