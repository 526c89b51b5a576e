import { refuseModel } from '../../../base/errors';
import { counted } from '../../../base/format';
import { eigenvalues } from '../../../linalg/eigen';
import { poseSystem } from '../../../methods/polynomials/posed';
import { scanCredits, solveModel } from '../../../methods/polynomials/solve-model';
import { expandEquations, usesConjugate, type PolynomialSystemModel } from '../../../models/polynomial-system';
import { hasRealCoefficients } from '../../../numerics/multivariate/polynomial';
import { defineAnalysis, type DerivedModel } from '../../analysis';
import { checkSolutions } from '../../shared/polynomials/checks';
import { METHOD_HELP, solverOptions } from '../../shared/polynomials/options';
import { REFERENCES } from '../../shared/polynomials/references';
import { presentEquilibria, type Equilibrium } from './present';
import { checkLinearisations, jacobianAt, pointOf, stabilityOf } from './stability';

function requireRates(model: PolynomialSystemModel): void {
  const count = model.equations.length;
  const n = model.variables.length;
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
    const posed = poseSystem(options, model, context);
    const solved = solveModel(model, posed, { ...options, domain: 'real' }, context);
    const states = solved.solutions.map(({ point }) => point.map(({ re }) => re));
    const jacobians = states.map((state) => jacobianAt(posed, state));
    const equilibria = solved.solutions.map(({ multiplicity }, k): Equilibrium => {
      const linearised = { state: states[k], multiplicity, eigenvalues: eigenvalues(jacobians[k]) };
      return { ...linearised, stability: stabilityOf(posed, linearised) };
    });
    const derivedModels = jacobians.map((A, k): DerivedModel => ({
      name: `Linearised at equilibrium ${k + 1} (${equilibria[k].stability})`,
      model: { kind: 'state-space', A, coordinateNames: model.variables },
    }));
    return {
      fields: { method: solved.method, equilibria, foundByScan: scanCredits(solved) },
      warnings: solved.warnings,
      derivedModels,
      details: solved,
    };
  },
  check({ equilibria }, { model, options, context }) {
    const posed = poseSystem(options, model, context);
    const roots = equilibria.map(({ state, multiplicity }) => ({ point: pointOf(state), multiplicity }));
    return [
      ...checkSolutions(posed, roots, { ...options, domain: 'real' }, context),
      ...checkLinearisations(posed, equilibria),
    ];
  },
  present: ({ fields, details }, { model, options }) =>
    presentEquilibria(fields.equilibria, details, model, options.box),
});
