/**
 * Sparse direct solvers: Cholesky, LDL' with inertia, and real or complex LU. The work that depends on the pattern alone
 * is shared by all combinations of the same matrices:
 *
 *     const family = new MatrixFamily([K, C, M]);
 *     const factors = family.complexLU([complex.of(1), s, complex.multiply(s, s)]);
 *     const X = factors.solve(B);
 *     factors.release();
 */
import { refuse } from '../../base/errors';
import * as complex from '../complex';
import type { Dense } from '../complex-matrix';
import { Workspace } from '../kernels/workspace';
import { diagonalOf, mapEntries, sparseCombination } from '../operations';
import {
  isComplex,
  type AnyMatrix,
  type Complex,
  type ComplexMatrix,
  type Matrix,
  type RealMatrix,
  type SparseMatrix,
} from '../types';
import { addScaledInPlace, allFinite } from '../vector';
import { largestProductMatching } from './matching';
import * as sparse from './matrix';
import { eliminate, inertiaOf, Pivoting, type Elimination, type Inertia } from './multifrontal';
import { createPlan, type Plan } from './plan';
import { createSolver } from './solve';

export interface SparseFactors<Right = Matrix, Solution = Matrix> {
  /** A pivot is exactly zero, and `solve` refuses. */
  singular: boolean;
  /** The nonzeros stored. */
  entries: number;
  /** X with AX = B; with `adjoint`, A^H X = B. */
  solve(B: Right, adjoint?: boolean): Solution;
  /** Hands the memory to the family's next factorisation, which saves time in a loop. `solve` may not be called again. */
  release(): void;
}

export type ComplexSparseFactors = SparseFactors<Dense, ComplexMatrix>;
export type SymmetricSparseFactors = SparseFactors & { inertia: Inertia };

/** Room for delayed pivots at the first try, as a multiple of the predicted room. */
const FIRST_SLACK = 1.5;

const asComplex = (coefficients: readonly number[]): Complex[] => coefficients.map((value) => complex.of(value));

/** The matrices Σ coefficient × term, for fixed square terms of one size. */
export class MatrixFamily {
  readonly order: number;
  /** Real matrices: the terms' real parts, and then the imaginary parts of those that `complexTerms` lists. */
  private readonly parts: SparseMatrix[];
  private readonly complexTerms: number[];
  private readonly refine: boolean;
  private symmetricPlan?: Plan;
  private matchedPlan?: Plan;
  private slack = FIRST_SLACK;
  private spare?: Workspace;

  /**
   * @param options.refine Whether a solve with a pivoted factorisation takes a step of iterative refinement (the
   * default). An eigenvalue iteration is better without, since it needs the same operator each time.
   */
  constructor(terms: readonly AnyMatrix[], options: { refine?: boolean } = {}) {
    this.order = terms[0].rows;
    if (terms.some(({ rows, cols }) => rows !== this.order || cols !== this.order))
      throw new Error('The terms must be square and of one size');
    this.complexTerms = terms.flatMap((term, k) => (isComplex(term) ? [k] : []));
    this.parts = [...terms.map(sparse.realPart), ...this.complexTerms.map((k) => sparse.imaginaryPart(terms[k]))].map(
      sparse.from,
    );
    this.refine = options.refine ?? true;
    requireFinite(this.parts.every(({ values }) => allFinite(values)));
  }

  /** For real symmetric terms; null unless the combination is positive definite beyond rounding. */
  cholesky(coefficients: readonly number[]): SparseFactors | null {
    const elimination = this.eliminateDefinite(coefficients);
    return elimination && this.factorsOf(elimination);
  }

  /** For real symmetric terms, definite or not. */
  ldl(coefficients: readonly number[]): SymmetricSparseFactors {
    const elimination = this.eliminate(asComplex(coefficients), Pivoting.symmetric, false);
    return { ...this.factorsOf<Matrix, Matrix>(elimination), inertia: inertiaOf(elimination) };
  }

  /** For real terms. */
  lu(coefficients: readonly number[]): SparseFactors {
    return this.factorsOf(this.eliminate(asComplex(coefficients), Pivoting.unsymmetric, false));
  }

  complexLU(coefficients: readonly Complex[]): ComplexSparseFactors {
    const turned = this.complexTerms.map((k) => complex.multiply(coefficients[k], complex.of(0, 1)));
    return this.factorsOf(this.eliminate([...coefficients, ...turned], Pivoting.unsymmetric, true));
  }

  /** The diagonal of a combination of real terms. */
  diagonal(coefficients: readonly number[]): Float64Array {
    const total = new Float64Array(this.order);
    coefficients.forEach((factor, k) => factor !== 0 && addScaledInPlace(total, factor, diagonalOf(this.parts[k])));
    return total;
  }

  /** `cholesky` in the kernels' own form, for iterations that stay in their memory. */
  eliminateDefinite(coefficients: readonly number[]): Elimination | null {
    const elimination = this.eliminate(asComplex(coefficients), Pivoting.definite, false);
    if (elimination.isComplete) return elimination;
    this.recycle(elimination.space);
    return null;
  }

  /** Takes back the memory of a factorisation that is no longer needed. */
  recycle(space: Workspace): void {
    space.clear();
    this.spare = space;
  }

  private eliminate(coefficients: readonly Complex[], pivoting: Pivoting, inComplex: boolean): Elimination {
    if (coefficients.length !== this.parts.length)
      throw new Error('Each term needs a coefficient, and a complex term needs complexLU');
    requireFinite(coefficients.every(({ re, im }) => Number.isFinite(re + im)));
    const space = this.spare ?? new Workspace();
    this.spare = undefined;
    // Rows are paired anew with columns, at most once a factorisation, when the diagonal proves a poor source of pivots.
    let mayMatch = pivoting === Pivoting.unsymmetric;
    if (mayMatch && !this.matchedPlan && !this.symmetricPlan && !this.hasFullDiagonal()) {
      this.match(coefficients);
      mayMatch = false;
    }
    for (;;) {
      const plan =
        (pivoting === Pivoting.unsymmetric && this.matchedPlan) || (this.symmetricPlan ??= createPlan(this.parts));
      const slack = pivoting === Pivoting.definite ? 1 : this.slack;
      const elimination = eliminate({ plan, coefficients, pivoting, isComplex: inComplex }, space, slack);
      if (elimination) return elimination;
      space.clear();
      if (mayMatch) this.match(coefficients);
      this.slack = mayMatch ? Math.max(this.slack, 2 * FIRST_SLACK) : 2 * this.slack;
      mayMatch = false;
    }
  }

  private hasFullDiagonal(): boolean {
    const isPresent = new Uint8Array(this.order);
    for (const part of this.parts) {
      sparse.forEachEntry(part, (i, j) => {
        if (i === j) isPresent[i] = 1;
      });
    }
    return !isPresent.includes(0);
  }

  private match(coefficients: readonly Complex[]): void {
    const sizes = sparseCombination(
      ...this.parts.map((part, k): [number, RealMatrix] => [complex.abs(coefficients[k]), mapEntries(part, Math.abs)]),
    );
    const matching = largestProductMatching(sizes);
    if (matching) this.matchedPlan = createPlan(this.parts, matching);
  }

  private factorsOf<Right extends Dense, Solution extends Dense>(
    elimination: Elimination,
  ): SparseFactors<Right, Solution> {
    const singular = !elimination.isComplete || inertiaOf(elimination).zero > 0;
    let solver: ReturnType<typeof createSolver> | undefined;
    let isReleased = false;
    return {
      singular,
      entries: elimination.entries,
      solve: (B, adjoint = false) => {
        if (isReleased) throw new Error('The factors have been released');
        if (singular) refuse('singular', 'A matrix that has to be inverted is singular.');
        solver ??= createSolver(elimination, this.refine && elimination.pivoting !== Pivoting.definite);
        return solver(B, adjoint) as Solution;
      },
      release: () => {
        if (!isReleased) this.recycle(elimination.space);
        isReleased = true;
      },
    };
  }
}

function requireFinite(isFinite: boolean): void {
  if (isFinite) return;
  refuse(
    'overflow',
    'A number overflowed during the computation. Check the scale and the units of the model and the options.',
  );
}

/** Null unless the symmetric matrix A is positive definite. */
export const sparseCholesky = (A: RealMatrix): SparseFactors | null => new MatrixFamily([A]).cholesky([1]);
export const sparseLU = (A: RealMatrix): SparseFactors => new MatrixFamily([A]).lu([1]);
