/**
 * The stabilising solution of an algebraic Riccati equation. An ordered Schur form of the Hamiltonian matrix (Laub,
 * "A Schur method for solving algebraic Riccati equations", 1979), or in discrete time a QZ form of the symplectic
 * pencil, so that A may be singular (Pappas, Laub and Sandell, 1980); then Newton steps (Kleinman, 1968). O(n³).
 */
import { refuse } from '../errors';
import { balance, powerOfTwo } from '../linalg/balance';
import * as complex from '../linalg/complex';
import { factorLU, solve } from '../linalg/lu';
import * as dense from '../linalg/matrix';
import { scaleSymmetrically } from '../linalg/operations';
import { multiply, timesTranspose, transposeTimes } from '../linalg/product';
import { deflatingSubspace, realSchur, reorderSchur } from '../linalg/schur';
import { EPSILON, type Matrix } from '../linalg/types';
import { vectorOf } from '../linalg/vector';
import { solveLyapunov } from './sylvester';

/** Minimise the integral, or if `sampled` the sum, of x'Qx + u'Ru + 2x'Nu, with R positive definite. */
export interface Regulator {
  A: Matrix;
  B: Matrix;
  Q: Matrix;
  R: Matrix;
  N: Matrix;
  sampled: boolean;
}

/** A and Q once the cross term is absorbed into the input, and G = BR⁻¹B'. */
export function withoutCrossTerm({ A, B, Q, R, N }: Regulator): { A: Matrix; Q: Matrix; G: Matrix } {
  const cross = solve(R, dense.transpose(N));
  return {
    A: dense.subtract(A, multiply(B, cross)),
    Q: dense.symmetricPart(dense.subtract(Q, multiply(N, cross))),
    G: dense.symmetricPart(multiply(B, solve(R, dense.transpose(B)))),
  };
}

/** The gain that is optimal if P is the cost to go, for u = -Kx. */
export function gainFor({ A, B, R, N, sampled }: Regulator, P: Matrix): Matrix {
  const BP = transposeTimes(B, P);
  const right = dense.add(sampled ? multiply(BP, A) : BP, dense.transpose(N));
  return solve(sampled ? dense.add(R, multiply(BP, B)) : R, right);
}

/** The gain by which a filter whose error has the covariance P weighs a measurement: PC'R⁻¹, or PC'(R + CPC')⁻¹. */
export function measurementGain(C: Matrix, R: Matrix, P: Matrix, sampled: boolean): Matrix {
  const CP = multiply(C, P);
  return dense.transpose(solve(sampled ? dense.add(R, timesTranspose(CP, C)) : R, CP));
}

/** The equation's left side at P, and its norm relative to the terms that make it. */
export function riccatiResidual(problem: Regulator, P: Matrix): { K: Matrix; residual: Matrix; relative: number } {
  const { A, B, Q, N, sampled } = problem;
  const K = gainFor(problem, P);
  const AP = transposeTimes(A, P);
  const coupling = dense.add(multiply(sampled ? AP : P, B), N);
  const terms = [
    Q,
    dense.scale(multiply(coupling, K), -1),
    ...(sampled ? [multiply(AP, A), dense.scale(P, -1)] : [AP, dense.transpose(AP)]),
  ];
  const residual = dense.symmetricPart(terms.reduce((total, term) => dense.add(total, term)));
  const size = terms.reduce((total, term) => total + dense.frobeniusNorm(term), 0);
  return { K, residual, relative: dense.frobeniusNorm(residual) / (size || 1) };
}

/** State scales that balance the Hamiltonian matrix and keep its structure (Benner, "Symplectic balancing", 2001). */
export function stateScales(A: Matrix, G: Matrix, Q: Matrix): Float64Array {
  const n = A.rows;
  const H = dense.fromBlocks([
    [A, G],
    [Q, dense.transpose(A)],
  ]);
  const { scales } = balance(dense.matrixOf(2 * n, 2 * n, (i, j) => (i === j ? 0 : dense.entry(H, i, j))));
  const d = vectorOf(n, (i) => powerOfTwo(Math.sqrt(scales[i] / scales[n + i])));
  const [g, q] = [
    scaleSymmetrically(
      G,
      d.map((value) => 1 / value),
    ),
    scaleSymmetrically(Q, d),
  ].map(dense.frobeniusNorm);
  const common = powerOfTwo(q > 0 ? (g / q) ** 0.25 : Math.sqrt(g / dense.frobeniusNorm(A)));
  return d.map((value) => value * common);
}

function stableSubspace(problem: Regulator): { Z: Matrix; count: number } {
  const { A, G, Q } = withoutCrossTerm(problem);
  const [I, negatedQ] = [dense.identity(A.rows), dense.scale(Q, -1)];
  if (problem.sampled) {
    const [left, right] = [
      dense.fromBlocks([
        [A, null],
        [negatedQ, I],
      ]),
      dense.fromBlocks([
        [I, G],
        [null, dense.transpose(A)],
      ]),
    ];
    return deflatingSubspace(left, right, (alpha, beta) => complex.abs(alpha) < Math.abs(beta));
  }
  const H = dense.fromBlocks([
    [A, dense.scale(G, -1)],
    [negatedQ, dense.scale(dense.transpose(A), -1)],
  ]);
  return reorderSchur(realSchur(H), ({ re }) => re < 0);
}

const MOST_NEWTON_STEPS = 8;

function solveScaled(problem: Regulator): Matrix {
  const n = problem.A.rows;
  const { Z, count } = stableSubspace(problem);
  const factors = factorLU(dense.block(Z, 0, n, 0, n));
  if (count !== n || factors.singular) {
    refuse(
      'no-solution',
      'The Riccati equation has no stabilizing solution: an optimal pole would lie on the stability boundary, to rounding. Check the weights and their scale.',
    );
  }
  let P = dense.symmetricPart(factors.solve(dense.transpose(dense.block(Z, n, 2 * n, 0, n)), true));
  let current = riccatiResidual(problem, P);
  for (let step = 0; step < MOST_NEWTON_STEPS && current.relative > 10 * EPSILON; step++) {
    const closed = dense.subtract(problem.A, multiply(problem.B, current.K));
    const better = dense.add(P, solveLyapunov(closed, current.residual, problem.sampled));
    const next = riccatiResidual(problem, better);
    if (!(next.relative < current.relative)) break;
    const isDone = next.relative > current.relative / 2 || next.relative < n * EPSILON;
    [P, current] = [better, next];
    if (isDone) break;
  }
  return P;
}

/** (A, B) must be stabilisable, and Q must see every pole on the stability boundary. */
export function solveRiccati(problem: Regulator): { P: Matrix; K: Matrix } {
  const plain = withoutCrossTerm(problem);
  const d = stateScales(plain.A, plain.G, plain.Q);
  const inverses = d.map((value) => 1 / value);
  const { A, B, Q, N } = problem;
  const scaled = {
    ...problem,
    A: dense.scaleSides(inverses, A, d),
    B: dense.scaleSides(inverses, B, null),
    Q: scaleSymmetrically(Q, d),
    N: dense.scaleSides(d, N, null),
  };
  const P = scaleSymmetrically(solveScaled(scaled), inverses);
  return { P, K: gainFor(problem, P) };
}
