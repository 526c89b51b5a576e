import type { RadiusProblem } from '../../../methods/robustness/problem';
import { stabilityRadius, type StabilityRadius } from '../../../methods/robustness/radius';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { checkRadius } from './checks';
import { options, readProblem, readSearch } from './options';
import { presentRadius } from './present';
import { results, type RadiusFields } from './results';

function warningsOf({ method, certified }: RadiusFields, found: StabilityRadius, problem: RadiusProblem): string[] {
  const warnings: string[] = [];
  if (!certified) {
    warnings.push(
      'This radius is only an upper bound: the search is not certified, ' +
        'and a smaller perturbation may exist at another frequency.',
    );
  }
  if (!found.converged) warnings.push(`The search did not converge in ${found.iterations} iterations.`);
  if (method === 'support' && problem.plant.B.cols === 1) {
    warnings.push(
      'With one column in B the distance is finite only at isolated frequencies, ' +
        'so those in the interval were tested instead of a search.',
    );
  }
  if (!found.delta) warnings.push('No perturbation of this form was found that makes the model unstable.');
  return warnings;
}

export const analysis = defineAnalysis({
  id: 'stability-radius',
  title: 'Stability radius',
  purpose: 'The smallest model error that makes a damped structure unstable.',
  question: 'robustness',
  kinds: ['dissipative-hamiltonian', 'second-order'],
  keywords: [
    'distance to instability',
    'robust stability',
    'port-Hamiltonian',
    'dissipative Hamiltonian',
    'brake squeal',
    'worst-case perturbation',
    'model uncertainty',
  ],
  options,
  results,
  help: `For $\\dot x = (J - R) Q x$, the radius is the least $\\|\\Delta\\|_2$ for which $B \\Delta C$, added to $J$, $R$ or $Q$, puts a pole on the imaginary axis. $B$ and $C$ say where the model is uncertain.

For a structure, perturbing $R$ adds $B \\Delta C_v$ to the damping and $B \\Delta C_p$ to the stiffness. With $B$ at a friction contact and $C_p$ its normal displacement, the radius is the friction coupling at which a brake may start to squeal. A **hermitian** $\\Delta$ stays a pure damping, and usually has to be larger.

- **level-set** is dense, and proves that no smaller perturbation exists.
- **subspace** and **two-sided** keep a large model sparse. Their perturbation is real evidence of instability, but a smaller one may hide at a mode that they never visited, so their radius is an upper bound. Give starting frequencies near the modes that you suspect.
- **support** is the paper's method for small Hermitian problems. It is global only if the curvature that you give is a true bound.`,
  references: [
    {
      citation:
        'N. Aliyev, V. Mehrmann and E. Mengi, "Computation of stability radii for large-scale dissipative Hamiltonian systems", 2020.',
      methods: ['subspace', 'two-sided', 'support'],
    },
    {
      citation:
        'S. Boyd and V. Balakrishnan, "A regularity result for the singular values of a transfer matrix and a quadratically convergent algorithm for computing its L∞-norm", 1990.',
      methods: ['level-set'],
    },
  ],
  run(model, given, context): DetailedResult<RadiusFields, StabilityRadius> {
    const problem = readProblem(given, model);
    const search = readSearch(given, problem.plant.order);
    const found = stabilityRadius(problem, search, context);
    const { delta, model: reduced } = found;
    const fields: RadiusFields = {
      method: search.method,
      radius: found.radius,
      iterations: found.iterations,
      certified: search.method === 'level-set' && found.converged,
      subspaceDimension: found.dimension,
      frequency: delta && found.frequency,
      perturbation: delta,
      reduced,
    };
    const derivedModels = delta && reduced ? [{ name: 'Projected model', model: reduced }] : [];
    return { fields, warnings: warningsOf(fields, found, problem), derivedModels, details: found };
  },
  check: (fields, { model, options, context }) =>
    checkRadius(readProblem(options, model), fields, options, context.random),
  present: ({ fields, details }, { model, options }) => presentRadius(fields, details, readProblem(options, model)),
});
