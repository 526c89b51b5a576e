/** The four solvers, their settings, and which of them takes which system. */
import { refuseOption } from '../../base/errors';
import { counted } from '../../base/format';
import type { CoordinateBox } from '../../numerics/multivariate/box';
import { degreeOf, hasRealCoefficients, type Basis, type Multivariate } from '../../numerics/multivariate/polynomial';
import type { NamedBlock } from './bender-telen/blocks';
import type { TupleChoice } from './bender-telen/solve';
import type { ExpandedSystem } from './expanded-system';
import { requireEnoughEquations } from './roots/isolation';

export const POLYNOMIAL_SOLVERS = ['bivariate-pencil', 'fast-macaulay', 'bender-telen', 'multiresultant'] as const;
export type PolynomialSolver = (typeof POLYNOMIAL_SOLVERS)[number];

/** Which solutions are wanted. */
export interface SolutionRegion {
  domain: 'real' | 'complex';
  /** It bounds the real parts. */
  box?: CoordinateBox;
}

export interface PolynomialSolverSettings extends SolutionRegion {
  method: PolynomialSolver | 'auto';
  basis: Basis;
  /** For `bender-telen`. */
  tuple?: TupleChoice['tuple'];
  /** For `bender-telen`. */
  blocks?: readonly NamedBlock[];
  /** For `multiresultant`: the spacing of a scan. */
  step?: number;
}

function automaticSolver(
  { given, isConjugated }: ExpandedSystem,
  settings: PolynomialSolverSettings,
): PolynomialSolver {
  const isPlanePair = given[0].variableCount === 2 && given.length === 2;
  const areCurves = isPlanePair && given.every((p) => degreeOf(p) > 1);
  if (isConjugated || (areCurves && settings.domain === 'real')) return 'bivariate-pencil';
  return settings.basis === 'chebyshev' ? 'fast-macaulay' : 'bender-telen';
}

function describeSize(equations: number, variables: number): string {
  return `this system has ${counted(equations, 'equation')} in ${counted(variables, 'variable')}`;
}

function requireSuitedToConjugates(solver: PolynomialSolver, count: number, basis: Basis): void {
  if (solver !== 'bivariate-pencil')
    refuseOption('method', 'Only the method bivariate-pencil takes equations with conj.');
  if (basis !== 'monomial') refuseOption('basis', 'Equations with conj need the monomial basis.');
  if (count > 2)
    refuseOption('method', `The pencil takes one or two equations with conj, but ${describeSize(count, 1)}.`);
}

function requireSuited(
  solver: PolynomialSolver,
  polynomials: readonly Multivariate[],
  { box, basis, domain }: PolynomialSolverSettings,
): void {
  const n = polynomials[0].variableCount;
  const count = polynomials.length;
  const size = describeSize(count, n);
  const isBivariate = solver === 'bivariate-pencil' || solver === 'fast-macaulay';
  const findsOnlyReal = solver === 'bivariate-pencil' || solver === 'multiresultant';
  if (basis === 'chebyshev' && (!isBivariate || n !== 2))
    refuseOption(
      'basis',
      'The Chebyshev basis is for two variables, with the method bivariate-pencil or fast-macaulay.',
    );
  if (isBivariate && n !== 2)
    refuseOption('method', `The method ${solver} needs two variables, but ${size}. Use bender-telen.`);
  requireEnoughEquations(polynomials);
  if (solver === 'bivariate-pencil' && count !== 2)
    refuseOption('method', `The pencil needs two equations, but ${size}. Use bender-telen.`);
  if (domain === 'complex' && findsOnlyReal)
    refuseOption('domain', `The method ${solver} finds only real solutions. For the complex ones use bender-telen.`);
  if (solver !== 'multiresultant') return;
  if (!box) refuseOption('box', 'The method multiresultant needs a box: a range to scan for each variable.');
  if (count !== n) refuseOption('method', `The method multiresultant needs a square system, but ${size}.`);
  if (!polynomials.every(hasRealCoefficients))
    refuseOption('method', 'The method multiresultant needs real coefficients.');
}

/**
 * The solver that the settings name or imply. Refuses one that cannot take the system with these
 * settings.
 */
export function chooseSolver(system: ExpandedSystem, settings: PolynomialSolverSettings): PolynomialSolver {
  const { method, box, basis } = settings;
  const solver = method === 'auto' ? automaticSolver(system, settings) : method;
  const n = system.isConjugated ? 1 : system.given[0].variableCount;
  if (box && box.length !== n)
    refuseOption('box', `The box needs a range for each of the ${n} variables, but has ${box.length}.`);
  if (system.isConjugated) requireSuitedToConjugates(solver, system.given.length, basis);
  else requireSuited(solver, system.given, settings);
  return solver;
}
