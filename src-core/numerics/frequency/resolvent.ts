/** Solves with sE - A, or with K + sC + s²M, at one point after another: one LU a point. */
import { requireDenseOrder } from '../../limits';
import * as complexMatrix from '../../linalg/complex-matrix';
import { factorComplexLU } from '../../linalg/lu';
import { zeros } from '../../linalg/matrix';
import { apply, combination } from '../../linalg/operations';
import * as sparse from '../../linalg/sparse/matrix';
import type { Complex, ComplexMatrix, RealMatrix } from '../../linalg/types';
import type { SecondOrderModel } from '../../models/second-order';
import type { StateSpaceModel } from '../../models/state-space';
import { signalMatrices } from '../../models/system';
import { pointwise, type Evaluator } from './evaluator';

/** Factors P(s) = P₀ + sP₁ + s²P₂ + ... and gives X ↦ P(s)⁻¹X, or null where P(s) is singular. */
export type Resolvent = (s: Complex) => ((X: complexMatrix.Dense) => ComplexMatrix) | null;

export function createResolvent(coefficients: readonly RealMatrix[]): Resolvent {
  requireDenseOrder(coefficients[0].rows);
  const [highest, ...lower] = coefficients.map(sparse.toDense).reverse();
  return (s) => {
    const P = lower.reduce(
      (total, next) => complexMatrix.add(complexMatrix.scale(total, s), next),
      complexMatrix.from(highest),
    );
    const factors = factorComplexLU(P);
    return factors.singular ? null : factors.solve;
  };
}

/** AX, for a real A and a complex X. */
export function applyToComplex(A: RealMatrix, X: ComplexMatrix): ComplexMatrix {
  return complexMatrix.mapParts(X, (part) => apply(A, part));
}

export function stateResolvent({ A, E }: Pick<StateSpaceModel, 'A' | 'E'>): Resolvent {
  return createResolvent([combination([-1, A]), E ?? sparse.identity(A.rows)]);
}

/** Works on the model's own matrices, untransformed. */
export function directEvaluator(model: StateSpaceModel | SecondOrderModel): Evaluator {
  if (model.kind === 'state-space') {
    const [resolvent, { B, C, D }] = [stateResolvent(model), signalMatrices(model)];
    return pointwise(D.rows, D.cols, (s) => {
      const solve = resolvent(s);
      return solve && complexMatrix.add(applyToComplex(model.C ?? C, solve(B)), D);
    });
  }
  const { M, K, C, Cp, Cv } = model;
  const resolvent = createResolvent([K, C ?? sparse.empty(M.rows), M]);
  const B = model.B ? sparse.toDense(model.B) : zeros(M.rows, 0);
  const none = sparse.empty((Cp ?? Cv)?.rows ?? 0, M.rows);
  return pointwise(none.rows, B.cols, (s) => {
    const X = resolvent(s)?.(B);
    return X
      ? complexMatrix.add(applyToComplex(Cp ?? none, X), complexMatrix.scale(applyToComplex(Cv ?? none, X), s))
      : null;
  });
}
