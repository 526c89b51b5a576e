import { refuseModel } from '../../../errors';
import { counted } from '../../../figures/format';
import * as complex from '../../../linalg/complex';
import { realPart } from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import type { Complex } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { expandEquations, usesConjugate, type PolynomialSystemModel } from '../../../models/polynomial-system';
import { hasRealCoefficients } from '../../../numerics/multivariate/polynomial';
import { defineAnalysis, type DerivedModel } from '../../analysis';
import { METHOD_HELP, solverOptions } from '../options';
import { REFERENCES } from '../references';
import { solveModel } from '../solve-model';
import { presentEquilibria, type Equilibrium } from './present';

/** Real parts within this share of the spectral radius decide nothing. A multiple root's Jacobian is less accurate. */
const UNDECIDED = { simple: 1e-9, multiple: 1e-5, leastRadius: 1e-3 };

function stabilityOf(values: Complex[], multiplicity: number): Equilibrium['stability'] {
  const radius = Math.max(maximum(values.map(complex.abs)), UNDECIDED.leastRadius);
  const margin = radius * (multiplicity > 1 ? UNDECIDED.multiple : UNDECIDED.simple);
  const growth = maximum(values.map(({ re }) => re));
  return growth > margin ? 'unstable' : growth < -margin ? 'stable' : 'inconclusive';
}

function requireRates(model: PolynomialSystemModel): void {
  const [count, n] = [model.equations.length, model.variables.length];
  if (count !== n)
    refuseModel(
      'equations',
      `Each variable needs one equation, its rate, but the model has ${counted(count, 'equation')} for ${counted(n, 'variable')}.`,
    );
  if (usesConjugate(model) || !expandEquations(model).every(hasRealCoefficients))
    refuseModel(
      'equations',
      'The rates must be real. Write the real and the imaginary part as variables of their own.',
    );
}

export const analysis = defineAnalysis({
  id: 'equilibria',
  title: 'Equilibria',
  purpose: 'Every state at which a nonlinear model rests, with its stability and its linear model.',
  question: 'behaviour',
  kinds: ['polynomial-system'],
  options: solverOptions,
  help: `Equation $k$ is the rate of variable $k$, so the model is $\\dot x = f(x)$, and the equilibria are the real solutions of $f(x) = 0$. Write a second-order model with a velocity for each displacement.

An equilibrium is **stable** if every eigenvalue of its Jacobian has a negative real part, and **unstable** if one has a positive real part. Otherwise the test is **inconclusive**: the model is undamped there, or at a bifurcation, and its nonlinear terms decide. Each linearisation can be added to the project as a state-space model.

${METHOD_HELP}`,
  references: Object.values(REFERENCES),
  run(model, options, context) {
    requireRates(model);
    const solved = solveModel(model, { ...options, domain: 'real' }, context);
    const jacobians = solved.solutions.map(({ point }) => realPart(solved.equations.jacobian(point)));
    const equilibria = solved.solutions.map(({ point, multiplicity }, k): Equilibrium => {
      const values = eigenvalues(jacobians[k]);
      return {
        state: point.map(({ re }) => re),
        multiplicity,
        eigenvalues: values,
        stability: stabilityOf(values, multiplicity),
      };
    });
    const derivedModels = jacobians.map((A, k): DerivedModel => ({
      name: `Linearised at equilibrium ${k + 1} (${equilibria[k].stability})`,
      model: { kind: 'state-space', A, coordinateNames: model.variables },
    }));
    return {
      fields: { method: solved.method, equilibria },
      checks: solved.checks,
      warnings: solved.warnings,
      derivedModels,
      details: solved,
    };
  },
  present: ({ fields, details }, { model, options }) =>
    presentEquilibria(fields.equilibria, details, model, options.box),
});
