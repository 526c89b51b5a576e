/**
 * The linear-quadratic regulator, which poses a Riccati equation: its matrices, its scaling and its
 * gain.
 */
import { balance, powerOfTwo } from '../../linalg/balance';
import { factorLU, solve } from '../../linalg/lu';
import {
  add,
  entry,
  frobeniusNorm,
  fromBlocks,
  matrixOf,
  scaleSides,
  subtract,
  symmetricPart,
  transpose,
} from '../../linalg/matrix';
import { scaleSymmetrically } from '../../linalg/operations';
import { multiply, transposeTimes } from '../../linalg/product';
import type { Matrix } from '../../linalg/types';
import { reciprocals, vectorOf } from '../../linalg/vector';
import * as precise from '../precise/matrix';
import type { Operand, PreciseMatrix } from '../precise/matrix';

/** Minimise the integral, or if `sampled` the sum, of x'Qx + u'Ru + 2x'Nu for the plant (A, B). */
export interface Regulator<Entries = Matrix> {
  A: Entries;
  B: Entries;
  Q: Entries;
  R: Entries;
  N: Entries;
  sampled: boolean;
}

export type PreciseRegulator = Regulator<PreciseMatrix>;

function mapRegulator<From, To>({ A, B, Q, R, N, sampled }: Regulator<From>, map: (X: From) => To): Regulator<To> {
  return { A: map(A), B: map(B), Q: map(Q), R: map(R), N: map(N), sampled };
}

export function preciseRegulator(problem: Regulator<Operand>): PreciseRegulator {
  return mapRegulator(problem, precise.of);
}

export function roundedRegulator(problem: PreciseRegulator): Regulator {
  return mapRegulator(problem, ({ high }) => high);
}

/** A and Q once the cross term is absorbed into the input, and G = BR⁻¹B'. */
export function withoutCrossTerm({ A, B, Q, R, N }: Regulator): { A: Matrix; Q: Matrix; G: Matrix } {
  const cross = solve(R, transpose(N));
  return {
    A: subtract(A, multiply(B, cross)),
    Q: symmetricPart(subtract(Q, multiply(N, cross))),
    G: symmetricPart(multiply(B, solve(R, transpose(B)))),
  };
}

/**
 * Powers of two for the states that balance the Hamiltonian matrix of A, G and Q, and keep its
 * structure. Benner, "Symplectic balancing", 2001.
 */
export function hamiltonianScales(A: Matrix, G: Matrix, Q: Matrix): Float64Array {
  const n = A.rows;
  const H = fromBlocks([
    [A, G],
    [Q, transpose(A)],
  ]);
  const offDiagonal = matrixOf(2 * n, 2 * n, (i, j) => (i === j ? 0 : entry(H, i, j)));
  const { scales } = balance(offDiagonal);
  const d = vectorOf(n, (i) => powerOfTwo(Math.sqrt(scales[i] / scales[n + i])));
  // A common factor leaves A alone, and makes G as large as Q; or without a Q, as large as A.
  const sizeOfG = frobeniusNorm(scaleSymmetrically(G, reciprocals(d)));
  const sizeOfQ = frobeniusNorm(scaleSymmetrically(Q, d));
  const common = powerOfTwo(sizeOfQ > 0 ? (sizeOfG / sizeOfQ) ** 0.25 : Math.sqrt(sizeOfG / frobeniusNorm(A)));
  return d.map((value) => value * common);
}

/** The problem in new states, of which the old are diag(`scales`) times. The scales are powers of two. */
export function scaleRegulator(problem: PreciseRegulator, scales: Float64Array): PreciseRegulator {
  const inverses = reciprocals(scales);
  return {
    ...problem,
    A: precise.scaleStates(problem.A, scales),
    B: precise.mapParts(problem.B, (part) => scaleSides(inverses, part, null)),
    Q: precise.mapParts(problem.Q, (part) => scaleSymmetrically(part, scales)),
    N: precise.mapParts(problem.N, (part) => scaleSides(scales, part, null)),
  };
}

/** The gain that is optimal if P is the cost to go, for u = -Kx. */
export function gainFor({ A, B, R, N, sampled }: Regulator, P: Matrix): Matrix {
  const BP = transposeTimes(B, P);
  const weight = sampled ? add(R, multiply(BP, B)) : R;
  const right = add(sampled ? multiply(BP, A) : BP, transpose(N));
  return solve(weight, right);
}

/** The two sides of the equation `weight` K = `right` that `gainFor` solves, in more digits. */
export function gainEquation(problem: PreciseRegulator, P: Operand): { weight: PreciseMatrix; right: PreciseMatrix } {
  const { A, B, R, N, sampled } = problem;
  const BP = precise.multiply(precise.transpose(B), P);
  return {
    weight: sampled ? precise.add(R, precise.multiply(BP, B)) : R,
    right: precise.add(sampled ? precise.multiply(BP, A) : BP, precise.transpose(N)),
  };
}

/** `gainFor` in more digits. */
export function preciseGainFor(problem: PreciseRegulator, P: Operand): PreciseMatrix {
  const { weight, right } = gainEquation(problem, P);
  return precise.refineSolution(weight, right, factorLU(weight.high).solve);
}

/** A - BK. */
export function preciseClosedLoop({ A, B }: Pick<PreciseRegulator, 'A' | 'B'>, K: Operand): PreciseMatrix {
  return precise.subtract(A, precise.multiply(B, K));
}
