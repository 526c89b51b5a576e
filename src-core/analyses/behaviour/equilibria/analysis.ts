import { findEquilibria } from '../../../methods/polynomials/equilibria';
import { defineAnalysis, type DerivedModel } from '../../analysis';
import { SOLVER_HELP, solverOptions, solverSettings } from '../../shared/polynomials/options';
import { SOLVER_REFERENCES } from '../../shared/polynomials/references';
import { check } from './checks';
import { presentEquilibria } from './present';
import { results } from './results';

export const analysis = defineAnalysis({
  id: 'equilibria',
  title: 'Equilibria',
  purpose: 'Every state at which a nonlinear model rests, with its stability and its linear model.',
  question: 'behaviour',
  kinds: ['polynomial-system'],
  keywords: [
    'steady state',
    'fixed point',
    'operating point',
    'trim',
    'linearise',
    'phase plane',
    'buckling',
    'bifurcation',
  ],
  options: solverOptions,
  results,
  help: `Equation $k$ is the rate of variable $k$, so the model is $\\dot x = f(x)$, and the equilibria are the real solutions of $f(x) = 0$. Write a second-order model with a velocity for each displacement.

An equilibrium is **stable** if every eigenvalue of its Jacobian has a negative real part, and **unstable** if one has a positive real part. Otherwise the test is **inconclusive**: the model is undamped there, or at a bifurcation, and its nonlinear terms decide. Each linearisation can be added to the project as a state-space model.

${SOLVER_HELP}`,
  references: SOLVER_REFERENCES,
  run(model, options, context) {
    const { equilibria, jacobians, solved } = findEquilibria(model, solverSettings(options, 'real'), context);
    const derivedModels = jacobians.map((A, k): DerivedModel => ({
      name: `Linearised at equilibrium ${k + 1} (${equilibria[k].stability})`,
      model: { kind: 'state-space', A, coordinateNames: model.variables },
    }));
    return {
      fields: { method: solved.method, equilibria, foundByScan: solved.foundByScan },
      warnings: solved.warnings,
      derivedModels,
      details: solved,
    };
  },
  check,
  present: ({ fields, details }, { model, options }) =>
    presentEquilibria(fields.equilibria, details, model, options.box),
});
