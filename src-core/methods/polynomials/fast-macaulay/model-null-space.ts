/** The null space of a model's Macaulay matrix, by either method, with its residual. */
import type { Context } from '../../../base/context';
import { refuseModel, refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import { maximum } from '../../../linalg/vector';
import type { PolynomialSystemModel } from '../../../models/polynomial-system';
import {
  isZeroPolynomial,
  monomialCount,
  totalDegrees,
  type Basis,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { expandedSystem } from '../expanded-system';
import { fastNullSpace, regularDegree, svdNullSpace } from './null-space';
import { nullSpaceResidual } from './residual';
import { nullSpaceInBestUnits, type ScaledNullSpace } from './units';

/** Above this degree of an equation the fast method is chosen. */
export const MAX_DEGREE_FOR_SVD = 24;

interface NullSpaceSettings {
  method: 'auto' | 'fast' | 'svd';
  basis: Basis;
  /** By default the `regularDegree`. */
  degree?: number;
  /** Imposes the dimension. */
  nullity?: number;
  /** False if the compact form is all that is wanted, which makes `auto` take the fast method. */
  explicit: boolean;
}

export interface ModelNullSpace extends ScaledNullSpace {
  method: 'fast' | 'svd';
  degree: number;
  residual: number;
}

function readEquations(model: PolynomialSystemModel, basis: Basis): readonly Multivariate[] {
  const n = model.variables.length;
  if (n !== 2) refuseModel('variables', `The Macaulay null space needs two variables, but the model has ${n}.`);
  const { given } = expandedSystem(model, basis);
  const zero = given.findIndex(isZeroPolynomial);
  if (zero >= 0) refuseModel(`equations.${zero}`, `Equation ${zero + 1} is zero everywhere. Correct or remove it.`);
  return given;
}

/**
 * Needs equations in two variables. Refuses a degree below theirs, a nullity that the matrix cannot
 * have, and too large a matrix. `fastNullSpace` and `svdNullSpace` give the tolerances.
 */
export function modelNullSpace(
  model: PolynomialSystemModel,
  settings: NullSpaceSettings,
  context: Context,
): ModelNullSpace {
  const given = readEquations(model, settings.basis);
  const highest = maximum(totalDegrees(given));
  const { nullity, degree = regularDegree(given) } = settings;
  if (degree < highest) refuseOption('degree', `The degree ${degree} is below that of an equation, ${highest}.`);
  const columns = monomialCount(2, degree);
  if (nullity !== undefined && nullity > columns)
    refuseOption('nullity', `The nullity cannot pass the matrix's ${counted(columns, 'column')}.`);

  const automatic = highest > MAX_DEGREE_FOR_SVD || !settings.explicit ? 'fast' : 'svd';
  const method = settings.method === 'auto' ? automatic : settings.method;
  const nullSpaceOf = method === 'fast' ? fastNullSpace : svdNullSpace;
  let space: ScaledNullSpace;
  if (nullity === undefined) {
    space = nullSpaceInBestUnits(given, degree, (polynomials) => nullSpaceOf(polynomials, degree, undefined, context));
  } else {
    space = { found: nullSpaceOf(given, degree, columns - nullity, context), polynomials: given };
    const least = columns - space.found.rank;
    if (least > nullity) refuseOption('nullity', `The nullity of this matrix is at least ${least}.`);
  }

  context.progress(0.8, 'Estimating the residual');
  const residual = nullSpaceResidual(space.polynomials, degree, space.found.basis, context.random);
  return { ...space, method, degree, residual };
}
