/** Solves with sE - A, or with K + sC + s²M, at one point after another: one LU a point. */
import { LIMITS } from '../../../base/limits';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorComplexLU } from '../../../linalg/lu';
import { zeros } from '../../../linalg/matrix';
import { apply, combination, storedValues } from '../../../linalg/operations';
import { MatrixFamily, type ComplexSparseFactors } from '../../../linalg/sparse/factor';
import * as sparse from '../../../linalg/sparse/matrix';
import type { Complex, ComplexMatrix, RealMatrix } from '../../../linalg/types';
import { sum } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';
import type { StateSpaceModel } from '../../../models/state-space';
import { signalMatrices } from '../../../models/system';
import { matrixPolynomialAt } from '../../../numerics/null-vector';
import { pointwise, type Evaluator } from './evaluator';

/**
 * Factors P(s) = P₀ + sP₁ + s²P₂ + ... and gives X ↦ P(s)⁻¹X, or null where P(s) is singular. The
 * map is valid until the next point. A sparse resolvent holds memory and a pivot order between
 * points, so it is never kept with a model.
 */
export type Resolvent = (s: Complex) => ((X: complexMatrix.Dense) => ComplexMatrix) | null;

/** Below this order a dense LU is as quick, however few the entries. */
const MIN_SPARSE_ORDER = 24;

const countNonzeros = (A: RealMatrix): number =>
  storedValues(A).reduce((count, value) => count + Number(value !== 0), 0);

function createResolvent(coefficients: readonly RealMatrix[]): Resolvent {
  const n = coefficients[0].rows;
  const isMostlyZero = sum(coefficients.map(countNonzeros)) < (n * n) / 4;
  const isSparse = n > LIMITS.denseOrder || (n >= MIN_SPARSE_ORDER && isMostlyZero);
  return isSparse ? sparseResolvent(coefficients) : denseResolvent(coefficients);
}

function sparseResolvent(coefficients: readonly RealMatrix[]): Resolvent {
  const family = new MatrixFamily(coefficients);
  let factors: ComplexSparseFactors | undefined;
  return (s) => {
    const powers = [complex.of(1)];
    while (powers.length < coefficients.length) powers.push(complex.multiply(powers.at(-1)!, s));
    factors?.release();
    factors = family.complexLU(powers);
    return factors.singular ? null : factors.solve;
  };
}

function denseResolvent(coefficients: readonly RealMatrix[]): Resolvent {
  const terms = coefficients.map(sparse.toDense);
  return (s) => {
    const factors = factorComplexLU(matrixPolynomialAt(terms, s));
    return factors.singular ? null : factors.solve;
  };
}

/** AX, for a real A and a complex X. */
export function applyToComplex(A: RealMatrix, X: ComplexMatrix): ComplexMatrix {
  return complexMatrix.mapParts(X, (part) => apply(A, part));
}

/** The resolvent of sE - A. */
export function stateResolvent({ A, E }: Pick<StateSpaceModel, 'A' | 'E'>): Resolvent {
  return createResolvent([combination([-1, A]), E ?? sparse.identity(A.rows)]);
}

/** C (sE - A)⁻¹B + D. */
function stateSpaceEvaluator(model: StateSpaceModel): Evaluator {
  const resolvent = stateResolvent(model);
  const { B, C, D } = signalMatrices(model);
  return pointwise(D.rows, D.cols, (s) => {
    const X = resolvent(s)?.(B);
    return X ? complexMatrix.add(applyToComplex(model.C ?? C, X), D) : null;
  });
}

/** (Cp + sCv)(K + sC + s²M)⁻¹B. */
function secondOrderEvaluator(model: SecondOrderModel): Evaluator {
  const { M, K, C, Cp, Cv } = model;
  const resolvent = createResolvent([K, C ?? sparse.empty(M.rows), M]);
  const B = model.B ? sparse.toDense(model.B) : zeros(M.rows, 0);
  const noSensors = sparse.empty((Cp ?? Cv)?.rows ?? 0, M.rows);
  return pointwise(noSensors.rows, B.cols, (s) => {
    const X = resolvent(s)?.(B);
    if (!X) return null;
    const displacements = applyToComplex(Cp ?? noSensors, X);
    const velocities = complexMatrix.scale(applyToComplex(Cv ?? noSensors, X), s);
    return complexMatrix.add(displacements, velocities);
  });
}

/**
 * Works on the model's own matrices, untransformed, so it takes a singular E or M and keeps a
 * sparse model sparse.
 */
export function directEvaluator(model: StateSpaceModel | SecondOrderModel): Evaluator {
  return model.kind === 'state-space' ? stateSpaceEvaluator(model) : secondOrderEvaluator(model);
}
