/**
 * The equilibria of dx/dt = f(x) for a polynomial f, and their stability by Lyapunov's indirect
 * method.
 */
import type { Context } from '../../base/context';
import { refuseModel } from '../../base/errors';
import { counted } from '../../base/format';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { eigenvalues } from '../../linalg/eigen';
import { scaleSides } from '../../linalg/matrix';
import type { Complex, Matrix } from '../../linalg/types';
import { allFinite, maximum } from '../../linalg/vector';
import { usesConjugate, type PolynomialSystemModel } from '../../models/polynomial-system';
import { probesFor, spectrumMiss } from '../../numerics/characteristic';
import { hasRealCoefficients } from '../../numerics/multivariate/polynomial';
import type { PolynomialSolverSettings } from './choose-solver';
import { expandedSystem, type ExpandedSystem } from './expanded-system';
import { realCoordinates, realPoint } from './roots/point';
import { solvePolynomialModel, type SolvedModel } from './solve-model';

export const STABILITY_VERDICTS = ['stable', 'unstable', 'inconclusive'] as const;

export interface Equilibrium {
  state: number[];
  multiplicity: number;
  /** Of the Jacobian. */
  eigenvalues: Complex[];
  stability: (typeof STABILITY_VERDICTS)[number];
}

/**
 * Real parts within this share of the spectral radius decide nothing. A multiple root's Jacobian is
 * less accurate.
 */
const UNDECIDED = { simple: 1e-9, multiple: 1e-5 };
/**
 * At a multiple root the whole spectrum may be rounding, so its radius counts as at least this
 * share of the rates.
 */
const MIN_RADIUS = 1e-3;
/**
 * Eigenvalues below this share of the largest are tested no more closely, since rounding goes with
 * the largest.
 */
const MIN_PROBE = { simple: 1e-4, multiple: 0.1 };

function requireRates(model: PolynomialSystemModel): void {
  const count = model.equations.length;
  const n = model.variables.length;
  if (count !== n)
    refuseModel(
      'equations',
      `Each variable needs one equation, its rate, but the model has ${counted(count, 'equation')} for ${counted(n, 'variable')}.`,
    );
  if (usesConjugate(model) || !expandedSystem(model, 'monomial').given.every(hasRealCoefficients))
    refuseModel(
      'equations',
      'The rates must be real. Write the real and the imaginary part as variables of their own.',
    );
}

function jacobianAt(rates: ExpandedSystem, state: readonly number[]): Matrix {
  return complexMatrix.realPart(rates.equations().jacobian(realPoint(state)));
}

/**
 * How fast the model moves around a state, in 1/s: the largest rate, before its terms cancel, over
 * its variable.
 */
function typicalRate(rates: ExpandedSystem, state: readonly number[]): number {
  const { scales } = rates.balanced();
  const sizes = state.map((value, j) => Math.max(Math.abs(value), scales[j]));
  const termSizes = rates.equations().evaluator.termSizes(realPoint(sizes));
  return maximum(termSizes.map((rate, j) => rate / sizes[j]));
}

function stabilityOf(rates: ExpandedSystem, linearised: Omit<Equilibrium, 'stability'>): Equilibrium['stability'] {
  const { state, multiplicity, eigenvalues } = linearised;
  const radius = maximum(eigenvalues.map(complex.abs));
  const margin =
    multiplicity === 1
      ? UNDECIDED.simple * radius
      : UNDECIDED.multiple * Math.max(radius, MIN_RADIUS * typicalRate(rates, state));
  const growth = maximum(eigenvalues.map(({ re }) => re));
  if (growth > margin) return 'unstable';
  return growth < -margin ? 'stable' : 'inconclusive';
}

/**
 * Equation k is the rate of variable k, and must be real. The equilibria come from
 * `solvePolynomialModel`, with its refusals and its cost. The settings must ask for the real
 * solutions.
 */
export function findEquilibria(
  model: PolynomialSystemModel,
  settings: PolynomialSolverSettings,
  context: Context,
): { equilibria: Equilibrium[]; jacobians: Matrix[]; solved: SolvedModel } {
  requireRates(model);
  const rates = expandedSystem(model, settings.basis);
  const solved = solvePolynomialModel(model, settings, context);
  const states = solved.solutions.map(({ point }) => realCoordinates(point));
  const jacobians = states.map((state) => jacobianAt(rates, state));
  const equilibria = solved.solutions.map(({ multiplicity }, k) => {
    const linearised = { state: states[k], multiplicity, eigenvalues: eigenvalues(jacobians[k]) };
    return { ...linearised, stability: stabilityOf(rates, linearised) };
  });
  return { equilibria, jacobians, solved };
}

/**
 * How far the eigenvalues are from the Jacobian's, by its determinants; 1 if the verdict does not
 * follow from them.
 */
export function linearisationMiss(rates: ExpandedSystem, equilibrium: Equilibrium): number {
  const { state, multiplicity, eigenvalues, stability } = equilibrium;
  const { scales } = rates.balanced();
  const inverses = scales.map((scale) => 1 / scale);
  const J = scaleSides(inverses, jacobianAt(rates, state), scales);
  if (!allFinite(J.data) || stability !== stabilityOf(rates, equilibrium)) return 1;
  const radius = maximum(eigenvalues.map(complex.abs));
  const floor =
    multiplicity === 1 ? MIN_PROBE.simple * radius : MIN_PROBE.multiple * Math.max(radius, typicalRate(rates, state));
  return spectrumMiss(J, eigenvalues, probesFor(eigenvalues, floor || 1));
}
