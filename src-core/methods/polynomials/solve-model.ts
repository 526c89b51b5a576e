/** Solves a polynomial model by any of the four solvers. */
import type { Context } from '../../base/context';
import { counted } from '../../base/format';
import * as complex from '../../linalg/complex';
import { EPSILON } from '../../linalg/types';
import type { PolynomialSystemModel } from '../../models/polynomial-system';
import type { CoordinateBox } from '../../numerics/multivariate/box';
import { normalized, scaleVariables } from '../../numerics/multivariate/polynomial';
import { solveBalanced, toSolutions, type BalancedRoots, type SystemSolution } from './all-roots';
import { readBlocks } from './bender-telen/blocks';
import { solveByBenderTelen, type BenderTelenDetails } from './bender-telen/solve';
import { conjugateEquation } from './bivariate-pencil/conjugates';
import { solveByPencil, solveInConjugates, type PencilDetails } from './bivariate-pencil/solve';
import { chooseSolver, type PolynomialSolver, type PolynomialSolverSettings } from './choose-solver';
import { expandedSystem, type ExpandedSystem } from './expanded-system';
import { solveByFastMacaulay, type FastMacaulayDetails } from './fast-macaulay/solve';
import { solveByMultiresultant, type ScanDetails } from './multiresultant/solve';
import { toBalanced, type BalancedEquations } from './roots/balance';
import { PolynomialEquations } from './roots/equations';
import { requireEnoughEquations, requireIsolated } from './roots/isolation';
import { isRealPoint, realCoordinates, type ComplexPoint, type FoundRoots } from './roots/point';
import { solutionQuality, type SolutionQuality } from './sensitivity';
import { DOUBTFUL_FORWARD_ERROR, errorBounds } from './verification/accuracy';

/** Each solver fills in its own. */
export type PolynomialSolverDetails = Partial<PencilDetails & FastMacaulayDetails & BenderTelenDetails & ScanDetails>;

export interface SolvedModel {
  method: PolynomialSolver;
  /** The equations as given. */
  equations: PolynomialEquations;
  solutions: (SystemSolution & SolutionQuality)[];
  /** For `multiresultant`, whether the paper's own scans proposed each solution. */
  foundByScan?: boolean[];
  details: PolynomialSolverDetails;
  warnings: string[];
}

/** An ill-conditioned real root may come out with imaginary parts of this share of its size. */
const NEARLY_REAL = 1e-4;
/** A solution this far outside the box, in the balanced variables or the given ones, is on its edge. */
const BOX_TOLERANCE = 1e-10;

function isInBox(point: ComplexPoint, box: CoordinateBox, scales: readonly number[]): boolean {
  return box.every(([low, high], j) => {
    const value = point[j].re;
    const margin = BOX_TOLERANCE * Math.min(1, scales[j]) + 4 * EPSILON * Math.abs(value);
    return value >= low - margin && value <= high + margin;
  });
}

/** The roots come as pairs of Re z and Im z. */
function solveWithConjugate({ given, balanced }: ExpandedSystem, context: Context): BalancedRoots<PencilDetails> {
  const pair = given.length === 1 ? [given[0], conjugateEquation(given[0])] : given;
  requireEnoughEquations(pair);
  const system = balanced();
  const balancedPair = pair.map((p) => normalized(scaleVariables(p, system.scales)));
  requireIsolated(balancedPair, context.random);
  return { ...solveInConjugates(system, balancedPair, context), system };
}

/** The solution (Re z, Im z) as z. */
function asComplexNumber(solution: SystemSolution): SystemSolution {
  const [x, y] = realCoordinates(solution.point);
  return { ...solution, point: [complex.of(x, y)], real: y === 0 };
}

function runSolver(
  method: PolynomialSolver,
  { given, balanced }: ExpandedSystem,
  names: readonly string[],
  { tuple, blocks, box, step }: PolynomialSolverSettings,
  context: Context,
): BalancedRoots<PolynomialSolverDetails> {
  const choice = { tuple, blocks: readBlocks(blocks, names) };
  function solver(system: BalancedEquations): FoundRoots<PolynomialSolverDetails> {
    switch (method) {
      case 'bivariate-pencil':
        return solveByPencil(system, context);
      case 'fast-macaulay':
        return solveByFastMacaulay(system, context);
      case 'bender-telen':
        return solveByBenderTelen(system, choice, context);
      case 'multiresultant':
        return solveByMultiresultant(system, given, { box: box!, step }, context);
    }
  }
  return solveBalanced(given, balanced(), solver, context);
}

function multiplicityWarnings(listed: readonly SystemSolution[]): string[] {
  const count = listed.filter(({ multiplicity }) => multiplicity > 1).length;
  if (count === 0) return [];
  return [
    `The list holds ${counted(count, 'multiple root')}. The least change of a coefficient splits such a root, or makes it complex.`,
  ];
}

/**
 * An ill-conditioned real root may have come out slightly complex, and no check sees what is not
 * listed.
 */
function conditionWarnings(
  system: BalancedEquations,
  inBox: readonly SystemSolution[],
  takesComplex: boolean,
): string[] {
  const isIllConditioned = inBox
    .filter(({ multiplicity }) => multiplicity === 1)
    .map(({ point }) => toBalanced(point, system.scales))
    .filter((x) => takesComplex || isRealPoint(x, NEARLY_REAL))
    .some((x) => errorBounds(system.equations, x).forwardError > DOUBTFUL_FORWARD_ERROR);
  if (!isIllConditioned) return [];
  return [
    'A solution is ill-conditioned: it may be a multiple root, or stand for several close ones, and others may be missing.',
  ];
}

/**
 * The isolated solutions in the region that the settings give, the real ones first. Refuses a
 * solver that does not suit the system, infinitely many solutions, and too large a system. Each
 * solver's header gives its method and cost.
 */
export function solvePolynomialModel(
  model: PolynomialSystemModel,
  settings: PolynomialSolverSettings,
  context: Context,
): SolvedModel {
  const expanded = expandedSystem(model, settings.basis);
  const { isConjugated } = expanded;
  const method = chooseSolver(expanded, settings);
  const found = isConjugated
    ? solveWithConjugate(expanded, context)
    : runSolver(method, expanded, model.variables, settings, context);

  const { scales } = found.system;
  const takesComplex = settings.domain === 'complex' && !isConjugated;
  const inBox = toSolutions(found).filter(({ point }) => isInBox(point, settings.box ?? [], scales));
  const wanted = inBox.filter(({ real }) => real || takesComplex);
  const listed = isConjugated ? wanted.map(asComplexNumber) : wanted;

  const equations = expanded.equations();
  return {
    method,
    equations,
    solutions: listed.map((solution) => ({ ...solution, ...solutionQuality(equations, solution, scales) })),
    foundByScan: method === 'multiresultant' ? listed.map(({ foundByScan }) => foundByScan === true) : undefined,
    details: found.details,
    warnings: [
      ...found.warnings,
      ...multiplicityWarnings(listed),
      ...conditionWarnings(found.system, inBox, takesComplex),
    ],
  };
}
