/** Solves a polynomial model by the method that its options name, and gathers the evidence. */
import { refuseOption } from '../../errors';
import { counted } from '../../figures/format';
import * as complex from '../../linalg/complex';
import { EPSILON } from '../../linalg/types';
import { expandEquations, usesConjugate, type PolynomialSystemModel } from '../../models/polynomial-system';
import {
  degreeOf,
  hasRealCoefficients,
  normalized,
  scaleVariables,
  type Multivariate,
} from '../../numerics/multivariate/polynomial';
import type { Check, Context } from '../analysis';
import { balance, solveBalanced, toSolutions, type Solution } from './all-roots';
import { solveByBenderTelen } from './bender-telen/solve';
import { judge, measure } from './evidence';
import { solveByFastMacaulay } from './macaulay/solve';
import { solveByMultiresultant, type Range, type Scan } from './multiresultant/solve';
import { readBlocks, type SolverOptions } from './options';
import { conjugateEquation, realParts } from './pencil/conjugates';
import { solveByPencil, solveInConjugates, type PencilDetails } from './pencil/solve';
import { Equations, sizeOf } from './roots/equations';
import { requireEnoughEquations, requireIsolated } from './roots/isolation';
import type { Answer, Problem } from './roots/problem';
import { variableScales } from './roots/scaling';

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
  checks: Check[];
  warnings: string[];
}

const BOX_TOLERANCE = 1e-10;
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
  const [n, count] = [model.variables.length, polynomials.length];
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
function solveWithConjugate(polynomials: Multivariate[], context: Context): [Problem, Answer<MethodDetails>] {
  const pair = polynomials.length === 1 ? [polynomials[0], conjugateEquation(polynomials[0])] : polynomials;
  requireEnoughEquations(pair);
  // z and its conjugate must share a scale, so the balance sees each equation from both sides.
  const [scale] = variableScales([...pair, ...pair.map(conjugateEquation)]);
  const scaled = pair.map((p) => normalized(scaleVariables(p, [scale, scale])));
  requireIsolated(scaled, context.random);
  const problem = balance(polynomials.flatMap(realParts), context, [scale, scale]);
  return [problem, solveInConjugates(problem, scaled)];
}

function solveBy(
  method: Method,
  polynomials: Multivariate[],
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
  return solveBalanced(polynomials, context, solvers[method]);
}

function isInside(value: number, [low, high]: Range, scale: number): boolean {
  const margin = BOX_TOLERANCE * Math.min(1, scale) + 4 * EPSILON * Math.abs(value);
  return value >= low - margin && value <= high + margin;
}

export function solveModel(model: PolynomialSystemModel, given: SolverOptions, context: Context): Solved {
  const options = { ...given, box: given.box?.length ? given.box : undefined };
  const [polynomials, conjugated] = [expandEquations(model, options.basis), usesConjugate(model)];
  const method = chooseMethod(polynomials, conjugated, options);
  requireSuited(method, model, polynomials, options);
  const [problem, answer] = conjugated
    ? solveWithConjugate(polynomials, context)
    : solveBy(method, polynomials, model.variables, options, context);
  const { scales } = problem;
  const inBox = toSolutions(answer.roots, scales).filter(({ point }) =>
    (options.box ?? []).every((range, j) => isInside(point[j].re, range, scales[j])),
  );
  const takesComplex = options.domain === 'complex' && !conjugated;
  const wanted = inBox.filter(({ real }) => real || takesComplex);
  // An ill-conditioned real root may have come out slightly complex, so those are judged too.
  const corrections = inBox
    .filter(({ multiplicity }) => multiplicity === 1)
    .map(({ point }) => point.map((value, j) => complex.scale(value, 1 / scales[j])))
    .filter((x) => takesComplex || x.every(({ im }) => Math.abs(im) < NEARLY_REAL * sizeOf(x)))
    .map((x) => problem.equations.newtonStep(x))
    .map(({ length, leastSingularValue }) => Math.max(length, EPSILON / leastSingularValue));
  const equations = new Equations(polynomials);
  const solutions = wanted
    .map((found) =>
      conjugated
        ? { ...found, point: [complex.of(found.point[0].re, found.point[1].re)], real: found.point[1].re === 0 }
        : found,
    )
    .map((found) => ({ ...found, ...measure(equations, found) }));
  const { checks, warnings } = judge(
    solutions,
    solutions.map(({ backwardError }) => backwardError),
    corrections,
  );
  return { method, equations, solutions, details: answer.details, checks, warnings: [...answer.warnings, ...warnings] };
}
