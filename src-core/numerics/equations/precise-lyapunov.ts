/**
 * The Lyapunov equation of a closed loop that is known in more than double precision, for iterative
 * refinement: each solution has to gain some digits, not all. Bartels and Stewart's method, O(n³)
 * for the set-up and for each solution.
 */
import { balance } from '../../linalg/balance';
import { inverse } from '../../linalg/lu';
import * as dense from '../../linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../../linalg/product';
import { realSchur } from '../../linalg/schur';
import type { Matrix } from '../../linalg/types';
import { maximum, reciprocals } from '../../linalg/vector';
import * as precise from '../precise/matrix';
import { PRECISE_ORDER, type PreciseMatrix } from '../precise/matrix';
import { preciseSchur } from '../precise/schur';
import { solveSchurSylvester } from './sylvester';

interface PlainSolver {
  solve(W: Matrix): Matrix;
  /** The least decay rate, relative to the norm; negative if a pole grows. */
  margin: number;
}

/**
 * `shifted` is F, or F - I if `sampled`: the bilinear map is formed from that, which keeps the
 * digits next to z = 1.
 */
function plainSolver(shifted: Matrix, sampled: boolean): PlainSolver {
  const { balanced, scales } = balance(shifted);
  const bilinearFactor = sampled ? inverse(dense.shift(balanced, 2)) : null;
  const { T, Z, values } = realSchur(bilinearFactor ? multiply(bilinearFactor, balanced) : balanced);
  const inverses = reciprocals(scales);
  const toSchur = dense.scaleSides(scales, bilinearFactor ? multiply(bilinearFactor, Z) : Z, null);
  const fromSchur = dense.scaleSides(inverses, Z, null);
  return {
    margin: -maximum(values.map(({ re }) => re)) / dense.oneNorm(T),
    solve(W) {
      const right = dense.scale(transposeTimes(toSchur, multiply(W, toSchur)), sampled ? -2 : -1);
      const Y = solveSchurSylvester(T, T, right, 1, true);
      return dense.symmetricPart(timesTranspose(multiply(fromSchur, Y), fromSchur));
    },
  };
}

/**
 * Rounding moves a pair of slow poles by up to √ε of the norm. Nearer the boundary than this, that
 * could matter.
 */
const STIFF = 1e-6;

/**
 * Solves F'X + XF + W = 0, or if `sampled` F'XF - X + W = 0, for one W after another; null unless F
 * is stable.
 */
export function lyapunovSolver(F: PreciseMatrix, sampled: boolean): ((W: PreciseMatrix) => PreciseMatrix) | null {
  const n = F.high.rows;
  const shifted = precise.shift(F, -Number(sampled));
  const plain = plainSolver(shifted.high, sampled);
  const isStiff = !(plain.margin > STIFF);
  const form = isStiff && n <= PRECISE_ORDER ? preciseSchur(shifted) : null;
  if (!form) {
    if (!(plain.margin > 0)) return null;
    return (W) => precise.of(plain.solve(W.high));
  }

  const triangular = plainSolver(form.T, sampled);
  if (!(triangular.margin > 0)) return null;
  const inverseOfZ = precise.solve(form.Z, dense.identity(n));
  const congruent = (X: precise.Operand, S: PreciseMatrix): PreciseMatrix =>
    precise.multiply(precise.transpose(S), X, S);
  return (W) => {
    const Y = triangular.solve(congruent(W, form.Z).high);
    return precise.symmetricPart(congruent(Y, inverseOfZ));
  };
}
