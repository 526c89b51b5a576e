/** A model's equations in the forms that the solvers and the checks share. */
import type { Context } from '../../base/context';
import { keptWith, lazy } from '../../base/lazy';
import { EPSILON } from '../../linalg/types';
import { expandEquations, usesConjugate, type PolynomialSystemModel } from '../../models/polynomial-system';
import type { Basis, Multivariate } from '../../numerics/multivariate/polynomial';
import { balance } from './all-roots';
import type { Range } from './multiresultant/solve';
import { conjugateEquation, realParts } from './pencil/conjugates';
import { Equations } from './roots/equations';
import type { Problem } from './roots/problem';
import { variableScales } from './roots/scaling';

export interface PosedSystem {
  isConjugated: boolean;
  given: Multivariate[];
  /** The given equations; with `conj`, their real and imaginary parts in Re z and Im z. */
  solved: Multivariate[];
  /** For evaluating `given`. */
  equations(): Equations;
  /** `solved`, balanced. No equation may be zero. */
  balanced(): Problem;
}

const BOX_TOLERANCE = 1e-10;

export function isInside(value: number, [low, high]: Range, scale: number): boolean {
  const margin = BOX_TOLERANCE * Math.min(1, scale) + 4 * EPSILON * Math.abs(value);
  return value >= low - margin && value <= high + margin;
}

/** z and its conjugate must share a scale, so the balance sees each equation from both sides. */
function conjugateScales(polynomials: Multivariate[]): number[] {
  const [scale] = variableScales([...polynomials, ...polynomials.map(conjugateEquation)]);
  return [scale, scale];
}

/** Kept with the study's options. */
export const poseSystem = keptWith(
  ({ basis }: { basis: Basis }, model: PolynomialSystemModel, context: Context): PosedSystem => {
    const given = expandEquations(model, basis);
    const isConjugated = usesConjugate(model);
    const solved = isConjugated ? given.flatMap(realParts) : given;
    return {
      isConjugated,
      given,
      solved,
      equations: lazy(() => new Equations(given)),
      balanced: lazy(() => balance(solved, context, isConjugated ? conjugateScales(given) : undefined)),
    };
  },
);
