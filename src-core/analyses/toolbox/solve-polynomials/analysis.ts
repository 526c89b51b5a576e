import { realCoordinates } from '../../../methods/polynomials/roots/point';
import { solvePolynomialModel } from '../../../methods/polynomials/solve-model';
import { usesConjugate } from '../../../models/polynomial-system';
import { defineAnalysis } from '../../analysis';
import { SOLVER_HELP, solverSettings } from '../../shared/polynomials/options';
import { SOLVER_REFERENCES } from '../../shared/polynomials/references';
import { check } from './checks';
import { options } from './options';
import { presentSolutions } from './present';
import { results } from './results';

export const analysis = defineAnalysis({
  id: 'solve-polynomials',
  title: 'Solve polynomial equations',
  purpose: 'Every isolated solution, with no starting guess: harmonic balance, linkage postures, crossings of curves.',
  question: 'toolbox',
  kinds: ['polynomial-system'],
  keywords: ['roots', 'vpasolve', 'nonlinear equations', 'intersection', 'harmonic balance', 'resultant', 'kinematics'],
  options,
  results,
  help: `${SOLVER_HELP}

The **backward error** is the value of the equations at a solution, as a share of their terms: near $10^{-16}$ the solution is exact for coefficients that differ only by rounding. The **sensitivity** is how far a solution moves for each unit of error in the equations. It is infinite at a multiple root, such as a point where two curves touch.`,
  references: SOLVER_REFERENCES,
  run(model, options, context) {
    const solved = solvePolynomialModel(model, solverSettings(options, options.domain), context);
    const { method, solutions, foundByScan, details, warnings } = solved;
    const isComplex = options.domain === 'complex' || usesConjugate(model);
    const points = solutions.map(({ point }) => point);
    const fields = {
      method,
      solutions: isComplex ? points : points.map(realCoordinates),
      multiplicities: solutions.map(({ multiplicity }) => multiplicity),
      backwardErrors: solutions.map(({ backwardError }) => backwardError),
      sensitivities: solutions.map(({ sensitivity }) => sensitivity),
      foundByScan,
      details,
    };
    return { fields, warnings, details: solved };
  },
  check,
  present: ({ details }, request) => presentSolutions(details, request),
});
