import * as z from 'zod';
import { type Context } from '../../../base/context';
import { Refusal, refuseOption } from '../../../base/errors';
import { halfBandwidth } from '../../../linalg/band-inertia';
import { diagonalOf, oneNormOf, sparseCombination, transposed } from '../../../linalg/operations';
import { sparseLU } from '../../../linalg/sparse/factor';
import { EPSILON, type SparseMatrix } from '../../../linalg/types';
import { maxAbs, sum } from '../../../linalg/vector';
import { chebyshev, type Iteration } from '../../../methods/linear-systems/chebyshev';
import { refuseSingular, RING_SOLVERS, ringNorm } from '../../../methods/linear-systems/rings';
import { matrixOfModel, rightSideOf, ringOfModel, type LinearModel } from '../../../methods/linear-systems/system';
import { profile } from '../../../models/structured/fields';
import { complexList, methodChoice } from '../../../values/schemas';
import { defineAnalysis, type OptionsOf, type Result } from '../../analysis';
import { checkSolution, relativeResidual } from './checks';
import { presentSolution, type SolutionFields } from './present';

const options = {
  b: profile().meta({ label: 'Right side', help: 'A list, or a formula: in x, y, z on a grid, otherwise in k and n.' }),
  method: methodChoice(
    'periodic-lu on a ring; otherwise direct, after trying chebyshev-moments if the band is very wide.',
    {
      direct: 'Sparse LU.',
      'periodic-lu': 'Any ring, with pivoting.',
      'periodic-ldl': "A positive definite ring, by LDL'.",
      'odd-even': 'A positive definite ring, by cyclic reduction.',
      'rank-one': 'A ring, as a correction to the opened chain.',
      chebyshev: 'One given ellipse.',
      'chebyshev-moments': 'Refits the ellipse from modified moments.',
      'chebyshev-shifted-moments': 'The same, from the moments of a shifted matrix.',
      'chebyshev-power': 'Refits from the last five residuals.',
      'chebyshev-arnoldi': 'Refits from four Arnoldi steps, which also correct x.',
    },
  ),
  tolerance: z
    .number()
    .positive()
    .lt(1)
    .default(1e-10)
    .meta({ label: 'Tolerance', help: 'On the relative residual of an iteration.', advanced: true }),
  maxIterations: z
    .int()
    .min(1)
    .default(10_000)
    .meta({ label: 'Most steps', help: 'An iteration that needs more is refused.', advanced: true }),
  ellipse: z
    .strictObject({
      center: z.number().meta({ label: 'Centre' }),
      focalSquared: z.number().meta({ label: 'Focal distance squared' }),
    })
    .optional()
    .meta({ label: 'First ellipse', help: 'It should hold the spectrum, but not the origin.', advanced: true }),
  spectrum: complexList()
    .optional()
    .meta({ label: 'Spectrum', help: 'Points to which the first ellipse is fitted.', advanced: true }),
  estimatesPerFit: z
    .int()
    .min(1)
    .max(50)
    .default(5)
    .meta({ label: 'Estimates per fit', help: 'For the moment methods.', advanced: true }),
  fitEvery: z
    .int()
    .min(1)
    .default(30)
    .meta({ label: 'Steps between fits', help: 'At least twice the estimates, less one.', advanced: true }),
  maxFits: z
    .int()
    .min(0)
    .default(10)
    .meta({ label: 'Most fits', help: 'Only a growing residual causes more.', advanced: true }),
};

/** Iterates on -A if the trace is negative, while centres and estimates keep A's own sign. */
function iterate(A: SparseMatrix, b: Float64Array, settings: OptionsOf<typeof options>, context: Context): Iteration {
  const { ellipse, spectrum, method } = settings;
  const sign = sum(diagonalOf(A)) < 0 ? -1 : 1;
  if (method === 'chebyshev' && !ellipse && !spectrum)
    refuseOption('ellipse', 'The method chebyshev needs an ellipse or a spectrum.');
  if (spectrum && !(spectrum.length && spectrum.every(({ re }) => sign * re > 0)))
    refuseOption('spectrum', 'The spectrum must lie in one half-plane, that of the trace of A.');
  if (ellipse && !(sign * ellipse.center > 0 && ellipse.focalSquared < ellipse.center ** 2))
    refuseOption('ellipse', 'The ellipse must lie on the same side of the origin as the spectrum, and not around it.');
  if (method.includes('moments') && settings.fitEvery < 2 * settings.estimatesPerFit - 1)
    refuseOption('fitEvery', `fitEvery must be at least ${2 * settings.estimatesPerFit - 1} for so many estimates.`);
  const turn = <T extends { center: number }>(given: T): T => ({ ...given, center: sign * given.center });
  const mirror = ({ re, im }: { re: number; im: number }): { re: number; im: number } => ({ re: sign * re, im });
  const found = chebyshev(
    sign < 0 ? sparseCombination([-1, A]) : A,
    b.map((value) => sign * value),
    { ...settings, ellipse: ellipse && turn(ellipse), spectrum: spectrum?.map(mirror) },
    context,
  );
  return {
    ...found,
    ellipse: turn(found.ellipse),
    fits: found.fits.map((fit) => ({ ...turn(fit), estimates: fit.estimates.map(mirror) })),
  };
}

interface Solution {
  method: string;
  x: Float64Array;
  iteration?: Iteration;
  /** |A|∞, after a direct solve. */
  size?: number;
  warning?: string;
}

function solveSparse(
  A: SparseMatrix,
  b: Float64Array,
  settings: OptionsOf<typeof options>,
  context: Context,
): Solution {
  const iteratively = (changes: Partial<typeof settings> & { method: string }): Solution => {
    const iteration = iterate(A, b, { ...settings, ...changes }, context);
    return { method: changes.method, x: iteration.x, iteration };
  };
  if (settings.method.startsWith('chebyshev')) return iteratively({ method: settings.method });
  let warning: string | undefined;
  if (settings.method === 'auto' && A.rows * halfBandwidth(A) ** 2 > 1e9) {
    try {
      return iteratively({ method: 'chebyshev-moments', maxIterations: Math.min(3000, settings.maxIterations) });
    } catch (error) {
      if (!(error instanceof Refusal) || error.code !== 'not-converged') throw error;
      warning = 'Chebyshev iteration did not converge, so the direct solver was used.';
    }
  }
  const factors = sparseLU(A);
  const x = factors.singular ? refuseSingular() : factors.solve({ rows: A.rows, cols: 1, data: b }).data;
  return { method: 'direct', x, size: oneNormOf(transposed(A)), warning };
}

function solve(model: LinearModel, settings: OptionsOf<typeof options>, context: Context): Solution {
  const method = settings.method === 'auto' && model.kind === 'periodic' ? 'periodic-lu' : settings.method;
  const solveRing = RING_SOLVERS[method];
  if (!solveRing) return solveSparse(matrixOfModel(model), rightSideOf(settings, model), settings, context);
  if (model.kind !== 'periodic') refuseOption('method', `The method ${method} needs a periodic model.`);
  const ring = ringOfModel(model);
  return { method, x: solveRing(ring, rightSideOf(settings, model)), size: ringNorm(ring) };
}

export const analysis = defineAnalysis({
  id: 'solve-linear',
  title: 'Solve a linear system',
  purpose: 'Ax = b for a large sparse matrix, a stencil on a grid or a ring.',
  question: 'toolbox',
  kinds: ['matrix', 'grid', 'periodic'],
  options,
  help: `**direct** suits most matrices, and the ring solvers take time in proportion to the number of stations.

The **Chebyshev** methods need only a few vectors of memory, which pays on large grids in three dimensions. They need a spectrum in one half-plane, and enclose it in an ellipse. Start with **chebyshev-moments**, which finds the ellipse as it goes.`,
  references: [
    'D. Calvetti, G. H. Golub and L. Reichel, "Adaptive Chebyshev iterative methods for nonsymmetric linear systems based on modified moments", 1992.',
    'Å. Björck and G. H. Golub, "Eigenproblems for matrices associated with periodic boundary conditions", 1975.',
  ],
  suggest: () => ({ b: '1' }),
  run(model, settings, context): Result<SolutionFields> {
    const { method, x, iteration, size, warning } = solve(model, settings, context);
    const b = rightSideOf(settings, model);
    const residual = relativeResidual(model, x, b);
    if (size !== undefined && (!(residual <= 1e-4) || EPSILON * size * maxAbs(x) > 0.01 * maxAbs(b))) refuseSingular();
    return { fields: { method, x, residual, ...iteration }, warnings: warning ? [warning] : [] };
  },
  check: (fields, { model, options: settings }) => checkSolution(fields, model, settings),
  present: ({ fields }, { model }) => presentSolution(fields, model.kind === 'grid' ? model.size : []),
});
