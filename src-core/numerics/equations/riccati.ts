/**
 * The stabilising solution of an algebraic Riccati equation, from an ordered Schur form of its
 * Hamiltonian matrix.
 *
 * R must be definite, (A, B) stabilisable, and Q must see every pole on the stability boundary. The
 * Schur form has no tolerance; riccati-newton.ts refines what it gives.
 *
 * Laub, "A Schur method for solving algebraic Riccati equations", 1979. In discrete time the
 * symplectic pencil, in which A may be singular (Pappas, Laub and Sandell, 1980), is mapped to such
 * a matrix. Its own QZ form is only the fallback, since reordering that fails on some large,
 * harmless problems. O(n³).
 */
import { unlessRefused } from '../../base/attempt';
import { refuse } from '../../base/errors';
import * as complex from '../../linalg/complex';
import { factorLU, solve } from '../../linalg/lu';
import { add, block, fromBlocks, identity, scale, subtract, symmetricPart, transpose } from '../../linalg/matrix';
import { scaleSymmetrically } from '../../linalg/operations';
import { deflatingSubspace, realSchur, reorderSchur } from '../../linalg/schur';
import type { Complex, Matrix } from '../../linalg/types';
import { allFinite, reciprocals } from '../../linalg/vector';
import {
  gainFor,
  hamiltonianScales,
  preciseRegulator,
  roundedRegulator,
  scaleRegulator,
  withoutCrossTerm,
  type Regulator,
} from './regulator';
import { refineRiccati } from './riccati-newton';

/** The first `count` columns of Z span it. */
interface InvariantSubspace {
  Z: Matrix;
  count: number;
}

function leftHalfPlaneSubspace(H: Matrix): InvariantSubspace {
  return reorderSchur(realSchur(H), ({ re }) => re < 0);
}

/** Null unless it has n dimensions. */
function stableSubspace(problem: Regulator): InvariantSubspace | null {
  const { A, G, Q } = withoutCrossTerm(problem);
  const ifComplete = (find: () => InvariantSubspace): InvariantSubspace | null => {
    const subspace = unlessRefused(find);
    return subspace?.count === A.rows ? subspace : null;
  };
  if (!problem.sampled) return ifComplete(() => leftHalfPlaneSubspace(hamiltonianMatrix(A, G, Q)));

  const I = identity(A.rows);
  const left = fromBlocks([
    [A, null],
    [scale(Q, -1), I],
  ]);
  const right = fromBlocks([
    [I, G],
    [null, transpose(A)],
  ]);
  const byBilinearMap = ifComplete(() => leftHalfPlaneSubspace(solve(add(left, right), subtract(left, right))));
  const isInsideCircle = (alpha: Complex, beta: number): boolean => complex.abs(alpha) < Math.abs(beta);
  return byBilinearMap ?? ifComplete(() => deflatingSubspace(left, right, isInsideCircle));
}

/** Of the continuous equation A'P + PA - PGP + Q = 0. */
export function hamiltonianMatrix(A: Matrix, G: Matrix, Q: Matrix): Matrix {
  return fromBlocks([
    [A, scale(G, -1)],
    [scale(Q, -1), scale(transpose(A), -1)],
  ]);
}

/**
 * The solution that the stable subspace gives; null if rounding leaves that in doubt. Scale the
 * states first.
 */
export function schurSolution(problem: Regulator): Matrix | null {
  const n = problem.A.rows;
  const subspace = stableSubspace(problem);
  if (!subspace) return null;
  const top = factorLU(block(subspace.Z, 0, n, 0, n));
  if (top.singular) return null;
  const bottom = block(subspace.Z, n, 2 * n, 0, n);
  const P = symmetricPart(top.solve(transpose(bottom), true));
  return allFinite(P.data) ? P : null;
}

export function refuseBoundarySolution(): never {
  refuse(
    'no-solution',
    'The Riccati equation has no stabilizing solution: an optimal pole would lie on the stability boundary, ' +
      'to rounding. Check the weights and their scale.',
  );
}

/**
 * Scales the states, solves, and refines where Newton's method can. Refuses if there is no stable
 * subspace.
 */
export function solveRiccati(problem: Regulator): { P: Matrix; K: Matrix } {
  const { A, G, Q } = withoutCrossTerm(problem);
  const scales = hamiltonianScales(A, G, Q);
  const scaled = scaleRegulator(preciseRegulator(problem), scales);
  const start = schurSolution(roundedRegulator(scaled)) ?? refuseBoundarySolution();
  const refined = refineRiccati(scaled, start)?.P.high ?? start;
  const P = scaleSymmetrically(refined, reciprocals(scales));
  return { P, K: gainFor(problem, P) };
}
