/**
 * The Lyapunov equation of a closed loop that is known in more than double precision, for iterative refinement: each
 * solution has to gain some digits, not all. Bartels and Stewart's method, O(n³) for the set-up and for each solution.
 */
import { balance } from '../linalg/balance';
import { inverse } from '../linalg/lu';
import * as dense from '../linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../linalg/product';
import { realSchur } from '../linalg/schur';
import type { Matrix } from '../linalg/types';
import { maximum } from '../linalg/vector';
import * as precise from './precise-matrix';
import { PRECISE_ORDER, type PreciseMatrix } from './precise-matrix';
import { nearlyTriangular } from './precise-poles';
import { solveSchurSylvester } from './sylvester';

interface PlainSolver {
  solve(W: Matrix): Matrix;
  /** The least decay rate, relative to the norm; negative if a pole grows. */
  margin: number;
}

/** `shifted` is F, or F - I if `sampled`: the bilinear map is formed from that, which keeps the digits next to z = 1. */
function plainSolver(shifted: Matrix, sampled: boolean): PlainSolver {
  const { balanced, scales } = balance(shifted);
  const halfMap = sampled ? inverse(dense.shift(balanced, 2)) : null;
  const { T, Z, values } = realSchur(halfMap ? multiply(halfMap, balanced) : balanced);
  const inverses = scales.map((scale) => 1 / scale);
  const into = dense.scaleSides(scales, halfMap ? multiply(halfMap, Z) : Z, null);
  const outOf = dense.scaleSides(inverses, Z, null);
  return {
    margin: -maximum(values.map(({ re }) => re)) / dense.oneNorm(T),
    solve(W) {
      const right = dense.scale(transposeTimes(into, multiply(W, into)), sampled ? -2 : -1);
      return dense.symmetricPart(timesTranspose(multiply(outOf, solveSchurSylvester(T, T, right, 1, true)), outOf));
    },
  };
}

/** Rounding moves a pair of slow poles by up to √ε of the norm. Nearer the boundary than this, that could matter. */
const STIFF = 1e-6;

/** Solves F'X + XF + W = 0, or if `sampled` F'XF - X + W = 0, for one W after another; null unless F is stable. */
export function lyapunovSolver(F: PreciseMatrix, sampled: boolean): ((W: PreciseMatrix) => PreciseMatrix) | null {
  const n = F.high.rows;
  const shifted = precise.shift(F, -Number(sampled));
  const plain = plainSolver(shifted.high, sampled);
  if (plain.margin > (n > PRECISE_ORDER ? 0 : STIFF)) return (W) => precise.of(plain.solve(W.high));
  if (n > PRECISE_ORDER) return null;

  const { T, turns } = nearlyTriangular(shifted);
  const turned = plainSolver(T.high, sampled);
  if (!(turned.margin > 0)) return null;
  const bases = turns.map(({ scales, Z }) => ({
    V: dense.scaleSides(scales, Z, null),
    undo: precise.mapParts(precise.solve(Z, dense.identity(n)), (part) =>
      dense.scaleSides(
        null,
        part,
        scales.map((scale) => 1 / scale),
      ),
    ),
  }));
  const congruent = (X: PreciseMatrix, S: precise.Operand): PreciseMatrix =>
    precise.multiply(precise.transpose(S), X, S);
  return (W) => {
    const Y = turned.solve(bases.reduce((X, { V }) => congruent(X, V), W).high);
    return precise.symmetricPart(bases.reduceRight((X, { undo }) => congruent(X, undo), precise.of(Y)));
  };
}
