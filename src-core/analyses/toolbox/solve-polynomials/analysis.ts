import * as z from 'zod';
import * as complex from '../../../linalg/complex';
import { poseSystem } from '../../../methods/polynomials/posed';
import type { Root } from '../../../methods/polynomials/roots/equations';
import { scanCredits, solveModel } from '../../../methods/polynomials/solve-model';
import { usesConjugate } from '../../../models/polynomial-system';
import { defineAnalysis } from '../../analysis';
import { checkSolutions } from '../../shared/polynomials/checks';
import { checkSensitivities } from '../../shared/polynomials/evidence';
import { METHOD_HELP, solverOptions } from '../../shared/polynomials/options';
import { REFERENCES } from '../../shared/polynomials/references';
import { presentSolutions } from './present';

export const analysis = defineAnalysis({
  id: 'solve-polynomials',
  title: 'Solve polynomial equations',
  purpose: 'Every isolated solution, with no starting guess: harmonic balance, linkage postures, crossings of curves.',
  question: 'toolbox',
  kinds: ['polynomial-system'],
  options: {
    domain: z
      .enum(['real', 'complex'])
      .default('real')
      .meta({
        label: 'Solutions',
        help: 'With conj(z) in the equations, the solutions are complex either way.',
        choices: { real: 'Only the real ones.', complex: 'All of them.' },
      }),
    ...solverOptions,
  },
  help: `${METHOD_HELP}

The **backward error** is the value of the equations at a solution, as a share of their terms: near $10^{-16}$ the solution is exact for coefficients that differ only by rounding. The **sensitivity** is how far a solution moves for each unit of error in the equations. It is infinite at a multiple root, such as a point where two curves touch.`,
  references: Object.values(REFERENCES),
  run(model, options, context) {
    const solved = solveModel(model, poseSystem(options, model, context), options, context);
    const { method, solutions, details, warnings } = solved;
    const isComplex = options.domain === 'complex' || usesConjugate(model);
    const fields = {
      method,
      solutions: solutions.map(({ point }) => (isComplex ? point : point.map(({ re }) => re))),
      multiplicities: solutions.map(({ multiplicity }) => multiplicity),
      backwardErrors: solutions.map(({ backwardError }) => backwardError),
      sensitivities: solutions.map(({ sensitivity }) => sensitivity),
      foundByScan: scanCredits(solved),
      details,
    };
    return { fields, warnings, details: solved };
  },
  check({ solutions, multiplicities, sensitivities }, { model, options, context }) {
    const posed = poseSystem(options, model, context);
    const roots = solutions.map((coordinates, k) => ({
      point: coordinates.map((value) => (typeof value === 'number' ? complex.of(value) : value)),
      multiplicity: multiplicities[k],
    }));
    const inParts = (root: Root): Root => ({
      ...root,
      point: [complex.of(root.point[0].re), complex.of(root.point[0].im)],
    });
    return [
      ...checkSolutions(posed, posed.isConjugated ? roots.map(inParts) : roots, options, context),
      ...checkSensitivities(posed.equations(), roots, sensitivities),
    ];
  },
  present: ({ details }, { model, options }) => presentSolutions(details, model, options),
});
