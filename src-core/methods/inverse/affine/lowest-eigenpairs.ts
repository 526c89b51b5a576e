/** The lowest eigenpairs of a sparse symmetric matrix, merged from those of its diagonal blocks. */
import { symmetricEigen, type SymmetricEigensystem } from '../../../linalg/eigen';
import { column } from '../../../linalg/matrix';
import { diagonalBlocks, type DiagonalBlock } from '../../../linalg/sparse/diagonal-blocks';
import { lowestModes } from '../../../linalg/sparse/lowest-modes';
import { toDense } from '../../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../../linalg/types';
import { lowestByLanczos } from './lanczos';

/** The largest block that is faster dense. Empirical. */
const MAX_DENSE_ORDER = 150;
/**
 * A block is also faster dense if it has no more than so many rows for each eigenpair that is
 * wanted.
 */
const MAX_DENSE_ORDER_PER_PAIR = 4;
/** A block that may hold more of the lowest eigenvalues is asked for this many times as many. */
const GROWTH = 3;

export interface Eigenpair {
  value: number;
  vector: Float64Array;
}

interface SolvedBlock extends DiagonalBlock, SymmetricEigensystem {
  /** How many eigenpairs it was asked for. A dense block gives all. */
  asked: number;
}

/** Eigenvalue k of a block. */
interface Candidate {
  value: number;
  block: SolvedBlock;
  k: number;
}

/**
 * In full if the block is small, or else by block Lanczos; should that fail, by the solver that
 * counts its eigenvalues.
 */
function solveBlock({ members, matrix }: DiagonalBlock, asked: number): SolvedBlock {
  const isSmall = matrix.rows <= Math.max(MAX_DENSE_ORDER, MAX_DENSE_ORDER_PER_PAIR * asked);
  const { values, vectors } = isSmall
    ? symmetricEigen(toDense(matrix))
    : (lowestByLanczos(matrix, asked) ?? lowestModes(matrix, null, asked));
  return { members, matrix, asked, values, vectors };
}

/**
 * The lowest `count` of all, after asking again each block whose next eigenvalue could be among
 * them.
 */
function lowestCandidates(blocks: SolvedBlock[], count: number): Candidate[] {
  const candidates = blocks.flatMap((block) => Array.from(block.values, (value, k) => ({ value, block, k })));
  const lowest = candidates.sort((a, b) => a.value - b.value).slice(0, count);
  const cut = lowest[count - 1]?.value ?? Infinity;
  const mayHoldMore = ({ asked, values, matrix }: SolvedBlock): boolean =>
    asked < count && values.length < matrix.rows && values.at(-1)! < cut;
  if (!blocks.some(mayHoldMore)) return lowest;

  const askAgain = (block: SolvedBlock): SolvedBlock => solveBlock(block, Math.min(count, GROWTH * block.asked));
  const extended = blocks.map((block) => (mayHoldMore(block) ? askAgain(block) : block));
  return lowestCandidates(extended, count);
}

function inWholeMatrix({ value, block, k }: Candidate, order: number): Eigenpair {
  const vector = new Float64Array(order);
  const own = column(block.vectors, k);
  for (let place = 0; place < own.length; place++) vector[block.members[place]] = own[place];
  return { value, vector };
}

/**
 * A solver for the lowest `count` eigenpairs of one matrix after another of a family. It remembers
 * how many each block gave last time, and that affects the rounding, so it belongs to one run.
 */
export function lowestEigenpairSolver(count: number): (A: SparseMatrix) => Eigenpair[] {
  // By each block's first row.
  const lastCounts = new Map<number, number>();
  return (A) => {
    const blocks = diagonalBlocks(A);
    const solved = blocks.map((block) => {
      const expected = lastCounts.get(block.members[0]) ?? Math.ceil(count / blocks.length);
      return solveBlock(block, Math.min(count, expected + 1));
    });
    const lowest = lowestCandidates(solved, count);
    for (const { members } of blocks) lastCounts.set(members[0], 0);
    for (const { block, k } of lowest) lastCounts.set(block.members[0], k + 1);
    return lowest.map((candidate) => inWholeMatrix(candidate, A.rows));
  };
}
