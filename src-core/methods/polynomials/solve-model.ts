/** Solves a polynomial model by the method that its options name. */
import { DOUBTFUL_CORRECTION, possibleError } from '../../analyses/shared/polynomials/checks';
import { measure } from '../../analyses/shared/polynomials/evidence';
import { readBlocks, type SolverOptions } from '../../analyses/shared/polynomials/options';
import type { Context } from '../../base/context';
import { refuseOption } from '../../base/errors';
import { counted } from '../../base/format';
import * as complex from '../../linalg/complex';
import { usesConjugate, type PolynomialSystemModel } from '../../models/polynomial-system';
import {
  degreeOf,
  hasRealCoefficients,
  normalized,
  scaleVariables,
  type Multivariate,
} from '../../numerics/multivariate/polynomial';
import { solveBalanced, toSolutions, type Solution } from './all-roots';
import { solveByBenderTelen } from './bender-telen/solve';
import { solveByFastMacaulay } from './macaulay/solve';
import { solveByMultiresultant, type Scan } from './multiresultant/solve';
import { conjugateEquation } from './pencil/conjugates';
import { solveByPencil, solveInConjugates, type PencilDetails } from './pencil/solve';
import { isInside, type PosedSystem } from './posed';
import { Equations, sizeOf } from './roots/equations';
import { requireEnoughEquations, requireIsolated } from './roots/isolation';
import { toBalanced, type Answer, type Problem } from './roots/problem';

export type Method = Exclude<SolverOptions['method'], 'auto'>;
export type MethodDetails = Partial<PencilDetails> & {
  scans?: Scan[];
  degree?: number;
  nullity?: number;
  monomialCount?: number;
  corank?: number;
};

export interface Solved {
  method: Method;
  /** The equations as given. */
  equations: Equations;
  solutions: (Solution & { backwardError: number; sensitivity: number })[];
  details: MethodDetails;

  warnings: string[];
}

const NEARLY_REAL = 1e-4;

function chooseMethod(
  polynomials: Multivariate[],
  conjugated: boolean,
  { method, domain, basis }: SolverOptions,
): Method {
  if (method !== 'auto') return method;
  const areCurves =
    polynomials[0].variableCount === 2 && polynomials.length === 2 && polynomials.every((p) => degreeOf(p) > 1);
  if (conjugated || (areCurves && domain === 'real')) return 'bivariate-pencil';
  return basis === 'chebyshev' ? 'fast-macaulay' : 'bender-telen';
}

function requireSuited(
  method: Method,
  model: PolynomialSystemModel,
  polynomials: Multivariate[],
  { box, basis, domain }: SolverOptions,
): void {
  const n = model.variables.length;
  const count = polynomials.length;
  const size = `this system has ${counted(count, 'equation')} in ${counted(n, 'variable')}`;
  const isBivariate = method === 'bivariate-pencil' || method === 'fast-macaulay';
  if (box && box.length !== n)
    refuseOption('box', `The box needs a range for each of the ${n} variables, but has ${box.length}.`);
  if (usesConjugate(model)) {
    if (method !== 'bivariate-pencil')
      refuseOption('method', 'Only the method bivariate-pencil takes equations with conj.');
    if (basis !== 'monomial') refuseOption('basis', 'Equations with conj need the monomial basis.');
    if (count > 2) refuseOption('method', `The pencil takes one or two equations with conj, but ${size}.`);
    return;
  }
  if (basis === 'chebyshev' && (!isBivariate || n !== 2))
    refuseOption(
      'basis',
      'The Chebyshev basis is for two variables, with the method bivariate-pencil or fast-macaulay.',
    );
  if (isBivariate && n !== 2)
    refuseOption('method', `The method ${method} needs two variables, but ${size}. Use bender-telen.`);
  requireEnoughEquations(polynomials);
  if (method === 'bivariate-pencil' && count !== 2)
    refuseOption('method', `The pencil needs two equations, but ${size}. Use bender-telen.`);
  if (domain === 'complex' && (method === 'bivariate-pencil' || method === 'multiresultant'))
    refuseOption('domain', `The method ${method} finds only real solutions. For the complex ones use bender-telen.`);
  if (method !== 'multiresultant') return;
  if (!box) refuseOption('box', 'The method multiresultant needs a box: a range to scan for each variable.');
  if (count !== n) refuseOption('method', `The method multiresultant needs a square system, but ${size}.`);
  if (!polynomials.every(hasRealCoefficients))
    refuseOption('method', 'The method multiresultant needs real coefficients.');
}

/** The roots come as pairs of Re z and Im z. */
function solveWithConjugate({ given, balanced }: PosedSystem, context: Context): [Problem, Answer<MethodDetails>] {
  const pair = given.length === 1 ? [given[0], conjugateEquation(given[0])] : given;
  requireEnoughEquations(pair);
  const problem = balanced();
  const scaled = pair.map((p) => normalized(scaleVariables(p, problem.scales)));
  requireIsolated(scaled, context.random);
  return [problem, solveInConjugates(problem, scaled)];
}

function solveBy(
  method: Method,
  { given: polynomials, balanced }: PosedSystem,
  names: string[],
  options: SolverOptions,
  context: Context,
): [Problem, Answer<MethodDetails>] {
  const blocks = readBlocks(options.blocks, names);
  const solvers: Record<Method, (problem: Problem) => Answer<MethodDetails>> = {
    'bivariate-pencil': solveByPencil,
    'fast-macaulay': solveByFastMacaulay,
    'bender-telen': (problem) => solveByBenderTelen(problem, { tuple: options.tuple, blocks }),
    multiresultant: (problem) => solveByMultiresultant(problem, polynomials, options.box!, options.step),
  };
  return solveBalanced(polynomials, context, solvers[method], balanced());
}

function doubtsAbout(
  problem: Problem,
  inBox: readonly Solution[],
  listed: readonly Solution[],
  takesComplex: boolean,
): string[] {
  const warnings: string[] = [];
  const multiple = listed.filter(({ multiplicity }) => multiplicity > 1).length;
  if (multiple > 0)
    warnings.push(
      `The list holds ${counted(multiple, 'multiple root')}. The least change of a coefficient splits such a root, or makes it complex.`,
    );
  // An ill-conditioned real root may have come out slightly complex, and no check sees what is not listed.
  const isIllConditioned = inBox
    .filter(({ multiplicity }) => multiplicity === 1)
    .map(({ point }) => toBalanced(point, problem.scales))
    .filter((x) => takesComplex || x.every(({ im }) => Math.abs(im) < NEARLY_REAL * sizeOf(x)))
    .some((x) => possibleError(problem, x).correction > DOUBTFUL_CORRECTION);
  if (isIllConditioned)
    warnings.push(
      'A solution is ill-conditioned: it may be a multiple root, or stand for several close ones, and others may be missing.',
    );
  return warnings;
}

export function solveModel(
  model: PolynomialSystemModel,
  posed: PosedSystem,
  given: SolverOptions,
  context: Context,
): Solved {
  const options = { ...given, box: given.box?.length ? given.box : undefined };
  const { isConjugated } = posed;
  const method = chooseMethod(posed.given, isConjugated, options);
  requireSuited(method, model, posed.given, options);
  const [problem, answer] = isConjugated
    ? solveWithConjugate(posed, context)
    : solveBy(method, posed, model.variables, options, context);
  const { scales } = problem;
  const inBox = toSolutions(answer.roots, scales).filter(({ point }) =>
    (options.box ?? []).every((range, j) => isInside(point[j].re, range, scales[j])),
  );
  const takesComplex = options.domain === 'complex' && !isConjugated;
  const listed = inBox.filter(({ real }) => real || takesComplex);
  const equations = posed.equations();
  const solutions = listed
    .map((found) =>
      isConjugated
        ? { ...found, point: [complex.of(found.point[0].re, found.point[1].re)], real: found.point[1].re === 0 }
        : found,
    )
    .map((found) => ({ ...found, ...measure(equations, found, scales) }));
  const warnings = [...answer.warnings, ...doubtsAbout(problem, inBox, listed, takesComplex)];
  return { method, equations, solutions, details: answer.details, warnings };
}

/** For `multiresultant`, whether the paper's own scans proposed each solution. */
export function scanCredits({ method, solutions }: Solved): boolean[] | undefined {
  return method === 'multiresultant' ? solutions.map(({ foundByScan }) => foundByScan === true) : undefined;
}
