import * as complex from '../../../linalg/complex';
import { indices, maximum } from '../../../linalg/vector';
import { expandedSystem } from '../../../methods/polynomials/expanded-system';
import { PolynomialEquations } from '../../../methods/polynomials/roots/equations';
import { realPoint, type PolynomialRoot } from '../../../methods/polynomials/roots/point';
import { sensitivityMiss } from '../../../methods/polynomials/sensitivity';
import { checkAtMost, type Check } from '../../analysis';
import { checkSolutions } from '../../shared/polynomials/checks';
import type { SolvePolynomialsRequest } from './options';
import type { SolutionFields } from './results';

/** The solutions whose sensitivities are checked: each costs a singular value decomposition. */
const MAX_CHECKED = 16;

function checkSensitivities(given: PolynomialEquations, roots: PolynomialRoot[], stated: number[]): Check[] {
  if (roots.length === 0) return [];
  const count = Math.min(roots.length, MAX_CHECKED);
  const sample = indices(count).map((place) => Math.floor((place * roots.length) / count));
  return [
    checkAtMost(
      'Sensitivities',
      maximum(sample.map((k) => sensitivityMiss(given, roots[k], stated[k]))),
      1e-6,
      "How far a sensitivity is from the reciprocal of the Jacobian's least singular value.",
    ),
  ];
}

/** The root z as (Re z, Im z). */
function asRealPair({ point, multiplicity }: PolynomialRoot): PolynomialRoot {
  return { point: realPoint([point[0].re, point[0].im]), multiplicity };
}

export function check(fields: SolutionFields, { model, options, context }: SolvePolynomialsRequest): Check[] {
  const expanded = expandedSystem(model, options.basis);
  const roots = fields.solutions.map((coordinates, k) => ({
    point: coordinates.map((value) => (typeof value === 'number' ? complex.of(value) : value)),
    multiplicity: fields.multiplicities[k],
  }));
  const inSolvedVariables = expanded.isConjugated ? roots.map(asRealPair) : roots;
  return [
    ...checkSolutions(expanded, inSolvedVariables, options, context.random),
    ...checkSensitivities(expanded.equations(), roots, fields.sensitivities),
  ];
}
