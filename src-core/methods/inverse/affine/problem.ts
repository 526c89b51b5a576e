/**
 * The least squares inverse eigenvalue problem: minimise ½ Σ (λᵢ(x) - targetᵢ)² + ½|Lx - d|². Steps
 * p are measured by |Rp| with R'R = B + L'L, which without a penalty is the Frobenius norm of the
 * change of the matrix.
 */
import { refuseOption } from '../../../base/errors';
import { requireDenseEntries, requireDenseOrder } from '../../../base/limits';
import { cholesky } from '../../../linalg/cholesky';
import { symmetricEigen, type SymmetricEigensystem } from '../../../linalg/eigen';
import { solveTriangular } from '../../../linalg/lu';
import { add, column, fromColumns, matrixOf, stack, transpose } from '../../../linalg/matrix';
import { multiplyVector, transposeTimes } from '../../../linalg/product';
import { toDense } from '../../../linalg/sparse/matrix';
import { quadraticForm } from '../../../linalg/sparse/quadratic-form';
import type { Matrix } from '../../../linalg/types';
import { dot, indices, sum } from '../../../linalg/vector';
import type { AffineFamilyModel } from '../../../models/affine-family';
import { cheapestAssignment } from '../../../numerics/assignment';
import { matrixAt, realFamilyOf, type RealFamily } from './family';
import { lowestEigenpairSolver, type Eigenpair } from './lowest-eigenpairs';

export type FitMethod = 'gauss-newton' | 'riemannian-gradient' | 'lift-project';

export interface FitTargets {
  /** In any order. */
  eigenvalues: Float64Array;
  /** Which of the matrix's eigenvalues are fitted to them. */
  match: 'nearest' | 'smallest' | 'largest';
  /** L and d. */
  penalty?: { matrix: Matrix; target: Float64Array };
}

interface MatchedEigenpairs {
  /** Rising, each with its copies. */
  pairs: Eigenpair[];
  /** The whole decomposition, if it was taken, and the places of those pairs in it. */
  full?: SymmetricEigensystem & { places: number[] };
}

export interface FitIterate extends MatchedEigenpairs {
  x: Float64Array;
  /** One for each target. */
  eigenvalues: Float64Array;
  /** Their errors, and then Lx - d. */
  residual: Float64Array;
  objective: number;
}

/** It remembers its last sparse solve, so each run needs one of its own. */
export class EigenvalueFitProblem {
  readonly family: RealFamily;
  /** Rising. */
  readonly targets: Float64Array;
  readonly match: FitTargets['match'];
  readonly penalty: FitTargets['penalty'];
  /** Whether every matrix is decomposed in full. */
  readonly isDense: boolean;
  readonly R: Matrix;
  private readonly lowestEigenpairs: ReturnType<typeof lowestEigenpairSolver>;

  constructor(model: AffineFamilyModel, { eigenvalues, match, penalty }: FitTargets, method: FitMethod) {
    this.family = realFamilyOf(model);
    this.targets = eigenvalues.toSorted();
    this.match = match;
    this.penalty = penalty;
    this.isDense = match === 'nearest' || method === 'lift-project';

    const { A0, copies, gram } = this.family;
    const pairCount = copies * eigenvalues.length;
    if (this.isDense) requireDenseOrder(A0.rows);
    requireDenseEntries('The table of eigenvectors', A0.rows, pairCount);
    const R = cholesky(penalty ? add(gram, transposeTimes(penalty.matrix, penalty.matrix)) : gram);
    if (!R) refuseOption('penalty', 'The penalty is so large that the basis is lost in its rounding. Scale it down.');
    this.R = R;
    this.lowestEigenpairs = lowestEigenpairSolver(pairCount);
  }

  private matchSparse(x: Float64Array): MatchedEigenpairs {
    if (this.match === 'smallest') return { pairs: this.lowestEigenpairs(matrixAt(this.family, x)) };
    const negated = this.lowestEigenpairs(matrixAt(this.family, x, -1));
    return { pairs: negated.map(({ value, vector }) => ({ value: -value, vector })).reverse() };
  }

  /** The places of the matched ones among all eigenvalues, copies aside. */
  private chooseAmong(values: Float64Array): number[] {
    const { targets, match } = this;
    const { copies } = this.family;
    const m = targets.length;
    const n = values.length / copies;
    if (match === 'smallest' || m === n) return indices(m);
    if (match === 'largest') return indices(m).map((i) => n - m + i);
    return [...cheapestAssignment(m, n, (i, j) => (targets[i] - values[copies * j]) ** 2).sort()];
  }

  private matchDense(x: Float64Array): MatchedEigenpairs {
    const { copies } = this.family;
    const { values, vectors } = symmetricEigen(toDense(matrixAt(this.family, x)));
    const places = this.chooseAmong(values).flatMap((j) => indices(copies).map((copy) => copies * j + copy));
    const pairs = places.map((k) => ({ value: values[k], vector: column(vectors, k) }));
    return { pairs, full: { values, vectors, places } };
  }

  /** Lx - d; empty without a penalty. */
  penaltyResidual(x: Float64Array): Float64Array {
    const { penalty } = this;
    if (!penalty) return new Float64Array(0);
    return multiplyVector(penalty.matrix, x).map((value, i) => value - penalty.target[i]);
  }

  /** One eigenproblem. */
  evaluate(x: Float64Array): FitIterate {
    const { targets, family } = this;
    const { pairs, full } = this.isDense ? this.matchDense(x) : this.matchSparse(x);
    const eigenvalues = targets.map((_, i) => pairs[family.copies * i].value);
    const errors = eigenvalues.map((value, i) => value - targets[i]);
    const residual = Float64Array.from([...errors, ...this.penaltyResidual(x)]);
    return { x, pairs, full, eigenvalues, residual, objective: dot(residual, residual) / 2 };
  }

  /** JR⁻¹, where Jᵢⱼ = qᵢ'Aⱼqᵢ: the Jacobian in coordinates in which the basis is orthonormal. */
  scaledJacobian(pairs: Eigenpair[]): Matrix {
    const { basis, copies } = this.family;
    const ofEigenvalues = matrixOf(this.targets.length, basis.length, (i, j) => {
      const ownPairs = pairs.slice(copies * i, copies * (i + 1));
      return sum(ownPairs.map(({ vector }) => quadraticForm(basis[j], vector) / copies));
    });
    const J = this.penalty ? stack(ofEigenvalues, this.penalty.matrix) : ofEigenvalues;
    return transpose(solveTriangular(this.R, 'upper', transpose(J), true));
  }

  /** x + p, given Rp. */
  move(x: Float64Array, scaledStep: Float64Array): Float64Array {
    const p = solveTriangular(this.R, 'upper', fromColumns([scaledStep])).data;
    return p.map((change, j) => x[j] + change);
  }
}
