import { type Context } from '../../../base/context';
import { formatFrequency } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import { oneNormOf } from '../../../linalg/operations';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { energyForm, type DenseLoop } from '../../../methods/robustness/dense-loop';
import type { Structure } from '../../../methods/robustness/distance';
import { worstFrequency, worstRealPoint, type Interval, type Worst } from '../../../methods/robustness/level-set';
import { refuseUndamped, type Perturbed, type Plant } from '../../../methods/robustness/plant';
import { problemOf, type Problem } from '../../../methods/robustness/problem';
import { leftProjection, rightProjection, twoSidedProjection } from '../../../methods/robustness/projections';
import { fullResponse, searchSubspaces, startingFrequencies } from '../../../methods/robustness/subspace';
import { minimizeUnderParabolas } from '../../../methods/robustness/support';
import type { DissipativeHamiltonianModel } from '../../../models/dissipative-hamiltonian';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { checkRadius } from './checks';
import { options, SMALL, validate, type Method, type Options } from './options';
import { presentRadius } from './present';

const { adjoint, multiply } = complexMatrix;

/** Up to this many states the poles are computed, to refuse an undamped mode. */
const TESTED = 600;

export interface RadiusFields {
  method: Method;
  radius: number;
  frequency?: number;
  perturbation?: complexMatrix.Dense;
  iterations: number;
  certified: boolean;
  subspaceDimension?: number;
  reduced?: DissipativeHamiltonianModel;
}

export interface RadiusDetails {
  plant: Plant;
  perturbed: Perturbed;
  structure: Structure;
  loop?: DenseLoop;
  isReduced: boolean;
  visited: number[];
  /** The perturbation, for the ports of `plant`. */
  delta?: ComplexMatrix;
}

function requireDamped(A: complexMatrix.Dense, poles: readonly Complex[] = eigenvalues(A)): void {
  const undamped = poles.find(({ re }) => re >= -1e-13 * oneNormOf(A));
  if (undamped) refuseUndamped(`at ${formatFrequency(Math.abs(undamped.im))}`);
}

function search(
  problem: Problem,
  method: Method,
  settings: Options,
  context: Context,
): Worst &
  Pick<RadiusDetails, 'loop'> & { visited?: number[]; model?: DissipativeHamiltonianModel; dimension?: number } {
  const { plant, structure } = problem;
  const { perturb: perturbed } = settings;
  // A real model's response at -ω mirrors that at ω.
  const range: Interval = [plant.isReal ? 0 : -Infinity, Infinity];
  if (method === 'subspace' || method === 'two-sided') {
    if (plant.order <= TESTED) requireDamped(energyForm(plant, perturbed).A);
    const projection =
      method === 'two-sided'
        ? twoSidedProjection(plant, perturbed)
        : perturbed === 'Q'
          ? leftProjection(plant)
          : rightProjection(plant, perturbed);
    const starts = settings.frequencies
      ? Array.from(settings.frequencies, (w) => (plant.isReal ? Math.abs(w) : w))
      : startingFrequencies(plant, context.random);
    const found = searchSubspaces({ plant, perturbed, structure, projection, range, starts }, context);
    return { ...found, dimension: projection.dimension() };
  }
  const loop = problem.loop();
  requireDamped(loop.A, loop.poles);
  if (method === 'level-set') return { ...worstFrequency(loop, structure, range), loop };
  return {
    ...(plant.B.cols === 1
      ? worstRealPoint(loop, settings.interval!)
      : minimizeUnderParabolas(loop, settings.interval!, settings.curvature!, context.progress)),
    loop,
  };
}

export const analysis = defineAnalysis({
  id: 'stability-radius',
  title: 'Stability radius',
  purpose: 'The smallest model error that makes a damped structure unstable.',
  question: 'robustness',
  kinds: ['dissipative-hamiltonian', 'second-order'],
  options,
  help: `For $\\dot x = (J - R) Q x$, the radius is the least $\\|\\Delta\\|_2$ for which $B \\Delta C$, added to $J$, $R$ or $Q$, puts a pole on the imaginary axis. $B$ and $C$ say where the model is uncertain.

For a structure, perturbing $R$ adds $B \\Delta C_v$ to the damping and $B \\Delta C_p$ to the stiffness. With $B$ at a friction contact and $C_p$ its normal displacement, the radius is the friction coupling at which a brake may start to squeal. A **hermitian** $\\Delta$ stays a pure damping, and usually has to be larger.

- **level-set** is dense, and proves that no smaller perturbation exists.
- **subspace** and **two-sided** keep a large model sparse. Their perturbation is real evidence of instability, but a smaller one may hide at a mode that they never visited, so their radius is an upper bound. Give starting frequencies near the modes that you suspect.
- **support** is the paper's method for small Hermitian problems. It is global only if the curvature that you give is a true bound.`,
  references: [
    'N. Aliyev, V. Mehrmann and E. Mengi, "Computation of stability radii for large-scale dissipative Hamiltonian systems", 2020.',
    'S. Boyd and V. Balakrishnan, "A regularity result for the singular values of a transfer matrix and a quadratically convergent algorithm for computing its L∞-norm", 1990.',
  ],
  run(model, settings, context): DetailedResult<RadiusFields, RadiusDetails> {
    validate(settings, model.kind === 'second-order');
    const problem = problemOf(settings, model);
    const { plant, structure, turn } = problem;
    const { perturb: perturbed } = settings;
    const method = settings.method !== 'auto' ? settings.method : plant.order <= SMALL ? 'level-set' : 'subspace';
    const {
      gain,
      frequency,
      iterations,
      converged,
      loop,
      visited = [],
      model: reduced,
      dimension,
    } = search(problem, method, settings, context);
    const certified = method === 'level-set' && converged;
    const warnings = certified
      ? []
      : [
          'This radius is only an upper bound: the search is not certified, and a smaller perturbation may exist at another frequency.',
        ];
    if (!converged) warnings.push(`The search did not converge in ${iterations} iterations.`);
    if (method === 'support' && plant.B.cols === 1)
      warnings.push(
        'With one column in B the distance is finite only at isolated frequencies, so those in the interval were tested instead of a search.',
      );
    const details = { plant, perturbed, structure, loop, isReduced: dimension !== undefined, visited };
    const fields = { method, radius: 1 / gain, iterations, certified, subspaceDimension: dimension };
    if (gain === 0) {
      warnings.push('No perturbation of this form was found that makes the model unstable.');
      return { fields: { ...fields, reduced }, warnings, details };
    }
    const G = fullResponse(plant, perturbed)(plant.resolventAt(frequency));
    const delta = complexMatrix.scale(structure.perturbationFor(G), complex.of(perturbed === 'R' ? 1 : -1));
    const unfolded = (X: ComplexMatrix): complexMatrix.Dense =>
      complexMatrix.realIfPossible(turn ? multiply(turn, X, adjoint(turn)) : X);
    const widened =
      reduced && turn
        ? {
            ...reduced,
            B: multiply(reduced.B as ComplexMatrix, adjoint(turn)),
            C: multiply(turn, reduced.C as ComplexMatrix),
          }
        : reduced;
    return {
      fields: { ...fields, frequency, perturbation: unfolded(delta), reduced: widened },

      warnings,
      derivedModels: widened ? [{ name: 'Projected model', model: widened }] : [],
      details: { ...details, delta },
    };
  },
  check: (fields, { model, options: settings, context }) =>
    checkRadius(problemOf(settings, model), fields, settings, context.random),
  present: ({ fields, details }) => presentRadius(fields, details),
});
