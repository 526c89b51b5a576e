/**
 * The stabilising solution of an algebraic Riccati equation, from an ordered Schur form of the Hamiltonian matrix (Laub,
 * "A Schur method for solving algebraic Riccati equations", 1979), and then the Newton steps of riccati-newton.ts. In
 * discrete time the symplectic pencil, in which A may be singular (Pappas, Laub and Sandell, 1980), is mapped to such a
 * matrix. Its own QZ form is the fallback, since reordering that fails on some large, harmless problems. O(n³).
 */
import { unlessRefused } from '../../base/attempt';
import { refuse } from '../../base/errors';
import { balance, powerOfTwo } from '../../linalg/balance';
import * as complex from '../../linalg/complex';
import { factorLU, solve } from '../../linalg/lu';
import * as dense from '../../linalg/matrix';
import { scaleSymmetrically } from '../../linalg/operations';
import { multiply, timesTranspose, transposeTimes } from '../../linalg/product';
import { deflatingSubspace, realSchur, reorderSchur } from '../../linalg/schur';
import type { Matrix } from '../../linalg/types';
import { allFinite, vectorOf } from '../../linalg/vector';
import { preciseRegulator, refineRiccati, roundedRegulator, scaleRegulator, type Regulator } from './riccati-newton';

export type { Regulator };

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

type Subspace = { Z: Matrix; count: number };

const leftHalf = (H: Matrix): Subspace => reorderSchur(realSchur(H), ({ re }) => re < 0);

/** Null unless it has n dimensions. */
function stableSubspace(problem: Regulator): Subspace | null {
  const { A, G, Q } = withoutCrossTerm(problem);
  const I = dense.identity(A.rows);
  const negatedQ = dense.scale(Q, -1);
  const ifWhole = (find: () => Subspace): Subspace | null => {
    const subspace = unlessRefused(find);
    return subspace?.count === A.rows ? subspace : null;
  };
  if (!problem.sampled) {
    const H = dense.fromBlocks([
      [A, dense.scale(G, -1)],
      [negatedQ, dense.scale(dense.transpose(A), -1)],
    ]);
    return ifWhole(() => leftHalf(H));
  }
  const left = dense.fromBlocks([
    [A, null],
    [negatedQ, I],
  ]);
  const right = dense.fromBlocks([
    [I, G],
    [null, dense.transpose(A)],
  ]);
  return (
    ifWhole(() => leftHalf(solve(dense.add(left, right), dense.subtract(left, right)))) ??
    ifWhole(() => deflatingSubspace(left, right, (alpha, beta) => complex.abs(alpha) < Math.abs(beta)))
  );
}

/** The solution that the stable subspace gives; null if rounding leaves that subspace in doubt. Scale the states first. */
export function schurSolution(problem: Regulator): Matrix | null {
  const n = problem.A.rows;
  const subspace = stableSubspace(problem);
  if (!subspace) return null;
  const factors = factorLU(dense.block(subspace.Z, 0, n, 0, n));
  if (factors.singular) return null;
  const P = dense.symmetricPart(factors.solve(dense.transpose(dense.block(subspace.Z, n, 2 * n, 0, n)), true));
  return allFinite(P.data) ? P : null;
}

export function refuseBoundarySolution(): never {
  refuse(
    'no-solution',
    'The Riccati equation has no stabilizing solution: an optimal pole would lie on the stability boundary, to rounding. Check the weights and their scale.',
  );
}

/** (A, B) must be stabilisable, and Q must see every pole on the stability boundary. */
export function solveRiccati(problem: Regulator): { P: Matrix; K: Matrix } {
  const plain = withoutCrossTerm(problem);
  const scales = stateScales(plain.A, plain.G, plain.Q);
  const scaled = scaleRegulator(preciseRegulator(problem), scales);
  const start = schurSolution(roundedRegulator(scaled)) ?? refuseBoundarySolution();
  const P = scaleSymmetrically(
    refineRiccati(scaled, start)?.P.high ?? start,
    scales.map((scale) => 1 / scale),
  );
  return { P, K: gainFor(problem, P) };
}
