/** The options and the help that the analyses built on the solvers share. */
import * as z from 'zod';
import type { PolynomialSolverSettings, SolutionRegion } from '../../../methods/polynomials/choose-solver';
import { denseMatrix, interval, methodChoice } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

export const basisOption = z
  .enum(['monomial', 'chebyshev'])
  .default('monomial')
  .meta({
    label: 'Basis',
    help: 'The functions in which the equations are expanded and solved.',
    advanced: true,
    choices: {
      monomial: 'Powers of the variables.',
      chebyshev: 'Chebyshev polynomials: for high degrees in two variables between -1 and 1.',
    },
  });

const forBenderTelen = { advanced: true, when: { method: ['auto', 'bender-telen'] } };

export const solverOptions = {
  box: z.array(interval()).optional().meta({
    label: 'Box',
    help: 'A range for each variable, in their order. Only solutions inside are listed. The multiresultant method needs it.',
  }),
  method: methodChoice('The pencil for the real crossings of two curves, and otherwise a Macaulay method.', {
    'bivariate-pencil': 'The real solutions of two equations in two variables, or in z and conj(z).',
    'fast-macaulay': 'All solutions in two variables, at high degree or in the Chebyshev basis.',
    'bender-telen': 'All solutions in any number of variables; sparse and overdetermined systems too.',
    multiresultant: 'Real solutions in a box, by scanning each variable.',
  }),
  basis: basisOption,
  tuple: z
    .enum(['auto', 'explicit', 'mixed', 'incremental'])
    .default('auto')
    .meta({
      label: 'Monomials',
      help: 'How the monomials of the Macaulay matrix are chosen.',
      ...forBenderTelen,
      choices: {
        auto: 'Incremental once linear equations are substituted away; explicit for several blocks.',
        explicit: 'By a formula from the degrees.',
        mixed: "From the sum of the equations' own polytopes: for sparse systems.",
        incremental: 'Degree by degree until they suffice: for overdetermined systems.',
      },
    }),
  blocks: z
    .array(
      z.strictObject({
        variables: z.array(z.string()).min(1).meta({ label: 'Variables' }),
        polytope: denseMatrix()
          .optional()
          .meta({ label: 'Polytope', help: 'A row of exponents for each corner, 0 among them. The simplex if empty.' }),
      }),
    )
    .optional()
    .meta({
      label: 'Blocks',
      help: 'Groups of variables, in each of which an equation has its own degree.',
      ...forBenderTelen,
    }),
  step: z
    .number()
    .positive()
    .optional()
    .meta({
      label: 'Scan step',
      help: 'The spacing of each scan. If empty, a scan has 201 points.',
      when: { method: ['multiresultant'] },
    }),
};

/** The options as the solvers take them. A box with no ranges is no box. */
export function solverSettings(
  options: OptionsOf<typeof solverOptions>,
  domain: SolutionRegion['domain'],
): PolynomialSolverSettings {
  return { ...options, domain, box: options.box?.length ? options.box : undefined };
}

export const SOLVER_HELP = `No method needs a starting guess. Variables are rescaled first, so SI units are safe.

- **bivariate-pencil** finds the real crossings of two curves as eigenvalues $z = x + iy$ of one pencil. It alone takes \`conj(z)\`, as in a harmonic balance.
- **fast-macaulay** finds all solutions in two variables from a structured null space. It also works in the Chebyshev basis.
- **bender-telen** takes any number of variables, and more equations than variables. For a sparse system, the mixed monomials or blocks make its matrix much smaller.
- **multiresultant** scans each variable across a box. It suits few real solutions among many complex ones, but can miss close ones. The dips of the plotted scans propose solutions, and so do those of a larger matrix, which has no false dips; the result says which solutions the plotted scans found.

The work grows with the product of the degrees. A system with infinitely many solutions, or too large a matrix, is refused.`;
