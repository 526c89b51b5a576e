import { maximum } from '../../../linalg/vector';
import { linearisationMiss, type Equilibrium } from '../../../methods/polynomials/equilibria';
import { expandedSystem, type ExpandedSystem } from '../../../methods/polynomials/expanded-system';
import { realPoint } from '../../../methods/polynomials/roots/point';
import { checkAtMost, type Check, type Request } from '../../analysis';
import { checkSolutions } from '../../shared/polynomials/checks';
import { solverOptions } from '../../shared/polynomials/options';
import type { EquilibriumFields } from './results';

function checkLinearisations(rates: ExpandedSystem, equilibria: readonly Equilibrium[]): Check[] {
  if (equilibria.length === 0) return [];
  return [
    checkAtMost(
      'Eigenvalues',
      maximum(equilibria.map((equilibrium) => linearisationMiss(rates, equilibrium))),
      1e-7,
      "How far the eigenvalues that decide stability are from giving each Jacobian's characteristic polynomial.",
      'A linearisation is ill-conditioned. Do not rely on its stability.',
    ),
  ];
}

export function check(
  { equilibria }: EquilibriumFields,
  { model, options, context }: Request<'polynomial-system', typeof solverOptions>,
): Check[] {
  const rates = expandedSystem(model, options.basis);
  const roots = equilibria.map(({ state, multiplicity }) => ({ point: realPoint(state), multiplicity }));
  return [
    ...checkSolutions(rates, roots, { domain: 'real', box: options.box }, context.random),
    ...checkLinearisations(rates, equilibria),
  ];
}
