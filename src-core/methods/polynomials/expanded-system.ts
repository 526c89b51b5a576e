/** A model's equations, multiplied out, in the forms that the solvers and the checks share. */
import { keptWithSettings, lazy } from '../../base/lazy';
import { expandEquations, usesConjugate, type PolynomialSystemModel } from '../../models/polynomial-system';
import type { Basis, Multivariate } from '../../numerics/multivariate/polynomial';
import { conjugateEquation, inRealVariables } from './bivariate-pencil/conjugates';
import { balanceEquations, variableScales, type BalancedEquations } from './roots/balance';
import { PolynomialEquations } from './roots/equations';

export interface ExpandedSystem {
  /** Whether the equations are in z and conj(z). */
  isConjugated: boolean;
  given: readonly Multivariate[];
  /** The given equations; with `conj`, their real and imaginary parts in Re z and Im z. */
  solved: readonly Multivariate[];
  /** For evaluating `given`. */
  equations(): PolynomialEquations;
  /** `solved`, balanced. No equation may be zero. */
  balanced(): BalancedEquations;
}

/** z and its conjugate must share a scale, so the balance sees each equation from both sides. */
function conjugateScales(polynomials: readonly Multivariate[]): number[] {
  const [scale] = variableScales([...polynomials, ...polynomials.map(conjugateEquation)]);
  return [scale, scale];
}

/** Kept with the model, for each basis. */
export const expandedSystem = keptWithSettings((model: PolynomialSystemModel, basis: Basis): ExpandedSystem => {
  const given = expandEquations(model, basis);
  const isConjugated = usesConjugate(model);
  const solved = isConjugated ? given.flatMap(inRealVariables) : given;
  return {
    isConjugated,
    given,
    solved,
    equations: lazy(() => new PolynomialEquations(given)),
    balanced: lazy(() => balanceEquations(solved, isConjugated ? conjugateScales(given) : undefined)),
  };
});
