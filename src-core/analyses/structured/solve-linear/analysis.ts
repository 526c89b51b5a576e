import * as z from 'zod';
import { Refusal, refuseModel, refuseOption } from '../../../errors';
import { applyToVector, diagonalOf, oneNormOf, sparseCombination, transposed } from '../../../linalg/operations';
import { sparseLU } from '../../../linalg/sparse/factor';
import { from, realPart } from '../../../linalg/sparse/matrix';
import { EPSILON, isComplex, type SparseMatrix } from '../../../linalg/types';
import { addScaledInPlace, maxAbs, norm, sum } from '../../../linalg/vector';
import { requireSquare } from '../../../models/kind';
import type { ModelOfKind } from '../../../models/model';
import { profile, sample } from '../../../models/structured/fields';
import { gridMatrix, sampleOnGrid } from '../../../models/structured/grid';
import { cyclicMatrix, cyclicOf } from '../../../models/structured/periodic';
import { complexList, methodChoice } from '../../../values/schemas';
import { checkAtMost, defineAnalysis, type Context, type OptionsOf, type Result } from '../../analysis';
import { halfBandwidth } from '../band';
import { chebyshev, type Iteration } from './chebyshev';
import { presentSolution, type SolutionFields } from './present';
import { refuseSingular, RING_SOLVERS, ringNorm, ringTimes } from './rings';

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

function matrixOfModel(model: ModelOfKind<'matrix' | 'grid' | 'periodic'>): SparseMatrix {
  if (model.kind !== 'matrix') return model.kind === 'grid' ? gridMatrix(model) : cyclicMatrix(cyclicOf(model));
  requireSquare('A', model.A);
  return isComplex(model.A) ? refuseModel('A', 'A must be real.') : from(realPart(model.A));
}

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
  Ax: Float64Array;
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
    return { method: changes.method, x: iteration.x, Ax: applyToVector(A, iteration.x), iteration };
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
  return { method: 'direct', x, Ax: applyToVector(A, x), size: oneNormOf(transposed(A)), warning };
}

function solve(
  model: ModelOfKind<'matrix' | 'grid' | 'periodic'>,
  settings: OptionsOf<typeof options>,
  context: Context,
): Solution & { b: Float64Array } {
  const method = settings.method === 'auto' && model.kind === 'periodic' ? 'periodic-lu' : settings.method;
  const solveRing = RING_SOLVERS[method];
  if (solveRing) {
    if (model.kind !== 'periodic') refuseOption('method', `The method ${method} needs a periodic model.`);
    const ring = cyclicOf(model);
    const b = sample(settings.b, ring.a.length, 'options.b');
    const x = solveRing(ring, b);
    return { method, b, x, Ax: ringTimes(ring, x), size: ringNorm(ring) };
  }
  const A = matrixOfModel(model);
  const b =
    model.kind === 'grid' ? sampleOnGrid(settings.b, model.size, 'options.b') : sample(settings.b, A.rows, 'options.b');
  return { b, ...solveSparse(A, b, settings, context) };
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
    const { method, b, x, Ax, iteration, size, warning } = solve(model, settings, context);
    addScaledInPlace(Ax, -1, b);
    const residual = norm(Ax) / (norm(b) || 1);
    if (size !== undefined && (!(residual <= 1e-4) || EPSILON * size * maxAbs(x) > 0.01 * maxAbs(b))) refuseSingular();
    const check = checkAtMost(
      'Residual',
      residual,
      Math.max(2 * settings.tolerance, 1e-8),
      '|b - Ax| / |b|, computed afresh.',
      'The matrix is badly conditioned.',
    );
    return { fields: { method, x, residual, ...iteration }, checks: [check], warnings: warning ? [warning] : [] };
  },
  present: ({ fields }, { model }) => presentSolution(fields, model.kind === 'grid' ? model.size : []),
});
