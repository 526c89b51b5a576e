/** The least squares problem at one x: matched eigenpairs, residual and Jacobian, with the penalty appended. */
import { refuseOption } from '../../../base/errors';
import { requireDenseEntries, requireDenseOrder } from '../../../base/limits';
import { cholesky } from '../../../linalg/cholesky';
import { symmetricEigen, type SymmetricEigensystem } from '../../../linalg/eigen';
import { solveTriangular } from '../../../linalg/lu';
import { add, column, fromColumns, matrixOf, stack, transpose } from '../../../linalg/matrix';
import { multiplyVector, transposeTimes } from '../../../linalg/product';
import { toDense } from '../../../linalg/sparse/matrix';
import type { Matrix } from '../../../linalg/types';
import { dot, indices, sum } from '../../../linalg/vector';
import { cheapestAssignment } from '../../../numerics/assignment';
import { quadraticForm } from '../../identification/quadratic-form';
import { matrixAt, type Family } from './family';
import { createLevelSolver, type Level } from './lowest-levels';

export type Match = 'nearest' | 'smallest' | 'largest';

export interface Point {
  x: Float64Array;
  /** Ascending, each with its copies. */
  levels: Level[];
  eigenvalues: Float64Array;
  residual: Float64Array;
  objective: number;
  /** The whole decomposition, and the places of the levels in it. */
  full?: SymmetricEigensystem & { places: number[] };
}

export class Problem {
  /** R'R = B + L'L. */
  readonly R: Matrix;
  private readonly lowest: ReturnType<typeof createLevelSolver>;

  /** @param targets Ascending. @param inFull Whether every point is decomposed in full. */
  constructor(
    readonly family: Family,
    readonly targets: Float64Array,
    readonly match: Match,
    readonly penalty: { matrix: Matrix; target: Float64Array } | undefined,
    readonly inFull: boolean,
  ) {
    if (inFull) requireDenseOrder(family.A0.rows);
    requireDenseEntries('The table of eigenvectors', family.A0.rows, family.copies * targets.length);
    this.R =
      cholesky(penalty ? add(family.gram, transposeTimes(penalty.matrix, penalty.matrix)) : family.gram) ??
      refuseOption('penalty', 'The penalty is so large that the basis is lost in its rounding. Scale it down.');
    this.lowest = createLevelSolver(family.copies * targets.length);
  }

  private levelsAt(x: Float64Array): Pick<Point, 'levels' | 'full'> {
    const { family, targets, match } = this;
    if (!this.inFull) {
      const sign = match === 'largest' ? -1 : 1;
      const levels = this.lowest(matrixAt(family, x, sign)).map(({ value, vector }) => ({
        value: sign * value,
        vector,
      }));
      return { levels: sign > 0 ? levels : levels.reverse() };
    }
    const { values, vectors } = symmetricEigen(toDense(matrixAt(family, x)));
    const m = targets.length;
    const n = values.length / family.copies;
    const { copies } = family;
    const chosen =
      match === 'nearest' && m < n
        ? [...cheapestAssignment(m, n, (i, j) => (targets[i] - values[copies * j]) ** 2).sort()]
        : indices(m).map((i) => (match === 'largest' ? n - m + i : i));
    const places = chosen.flatMap((j) => indices(copies).map((copy) => copies * j + copy));
    return {
      levels: places.map((k) => ({ value: values[k], vector: column(vectors, k) })),
      full: { values, vectors, places },
    };
  }

  visit(x: Float64Array): Point {
    const { targets, penalty, family } = this;
    const { levels, full } = this.levelsAt(x);
    const eigenvalues = targets.map((_, i) => levels[family.copies * i].value);
    const residual = Float64Array.from([
      ...eigenvalues.map((value, i) => value - targets[i]),
      ...(penalty ? multiplyVector(penalty.matrix, x).map((value, i) => value - penalty.target[i]) : []),
    ]);
    return { x, levels, full, eigenvalues, residual, objective: dot(residual, residual) / 2 };
  }

  /** JR⁻¹: the Jacobian in coordinates in which the basis is orthonormal. */
  scaledJacobian({ levels }: Pick<Point, 'levels'>): Matrix {
    const { basis, copies } = this.family;
    const J = matrixOf(this.targets.length, basis.length, (i, j) =>
      sum(levels.slice(copies * i, copies * (i + 1)).map(({ vector }) => quadraticForm(basis[j], vector) / copies)),
    );
    return transpose(
      solveTriangular(this.R, 'upper', transpose(this.penalty ? stack(J, this.penalty.matrix) : J), true),
    );
  }

  /** x + p, from Rp. */
  moved(x: Float64Array, scaledStep: Float64Array): Float64Array {
    return solveTriangular(this.R, 'upper', fromColumns([scaledStep])).data.map((p, j) => x[j] + p);
  }
}
