import * as z from 'zod';
import { refuse, refuseModel, refuseOption } from '../../../base/errors';
import { requireDenseOrder } from '../../../base/limits';
import { toDense } from '../../../linalg/sparse/matrix';
import { indices, sum, vectorOf } from '../../../linalg/vector';
import { continuation } from '../../../methods/inverse/toeplitz/continuation';
import { isospectralFlow } from '../../../methods/inverse/toeplitz/flow';
import { liftByCayley, liftByOrdering } from '../../../methods/inverse/toeplitz/lifts';
import { Search, trenchColumn } from '../../../methods/inverse/toeplitz/search';
import { Structure, type Classes } from '../../../methods/inverse/toeplitz/structure';
import { allEigenvalues, PARITIES, type SpectrumModel } from '../../../models/spectrum';
import { readRealMatrix, requireVector } from '../../../values/read-matrix';
import { methodChoice, valueSchema } from '../../../values/schemas';
import { defineAnalysis } from '../../analysis';
import { assess, presentAnswer } from '../shared/inverse-toeplitz/answer';
import { checkGenerator } from '../shared/inverse-toeplitz/checks';
import { toleranceOption } from '../shared/inverse-toeplitz/options';

/** When continuation fails, `auto` takes this many steps from each of this many starts. Empirical. */
const FALLBACK = 40;
const CONTINUING = { advanced: true, when: { method: ['auto', 'continuation'] } };

type Start = 'trench' | 'laurie' | Float64Array;

function readStart(value: unknown): Start {
  if (value === 'trench' || value === 'laurie') return value;
  const numbers =
    typeof value === 'string'
      ? value
          .split(/[\s,;[\]]+/)
          .filter(Boolean)
          .map(Number)
      : value;
  if (Array.isArray(numbers) && numbers.includes(NaN))
    refuse('invalid-study', 'should be trench, laurie, or the numbers of a first column');
  return toDense(requireVector(readRealMatrix(numbers))).data;
}

function targetsByParity(model: SpectrumModel, search: Search): Classes {
  const { order: n, sizes } = search.structure;
  const none = new Float64Array(0);
  if (model.eigenvalues?.length)
    return [...[1, 0].map((odd) => search.targets.filter((_, i) => (n - i) % 2 === odd)), none, none];
  const given = PARITIES.map((name) => search.normalize(model[name] ?? none).sort());
  if (given.some(({ length }, c) => length !== sizes[c]))
    refuseModel(
      'even',
      `Order ${n} needs ${sizes[0]} even and ${sizes[1]} odd values, not ${given[0].length} and ${given[1].length}.`,
    );
  return [...given, none, none];
}

const keepsParities = (method: string): boolean => method !== 'global-ordering' && method !== 'isospectral-flow';

function startingColumn(start: Start, search: Search, [even, odd]: Classes): Float64Array {
  const n = search.structure.order;
  if (typeof start !== 'string') {
    if (start.length !== n) refuseOption('start', `start has ${start.length} entries, but the order is ${n}.`);
    return search.fromUser(start);
  }
  const sign = n % 2 === 0 && sum(odd) > sum(even) ? -1 : 1;
  const column = start === 'trench' ? trenchColumn(n) : vectorOf(n, (r) => (r === 1 ? 1 : 0));
  return search.structure.normalized(column).map((value) => sign * value);
}

export const analysis = defineAnalysis({
  id: 'inverse-toeplitz',
  title: 'Uniform array from eigenvalues',
  purpose: 'Find the couplings of a row of identical elements that give it these eigenvalues.',
  question: 'repeating',
  kinds: ['spectrum'],
  options: {
    method: methodChoice('Continuation; failing that, local ordering from many starts.', {
      continuation: 'Needs no start: moves the targets there gradually.',
      cayley: 'From a near start; turns the old eigenvectors. No repeated value within a parity.',
      'local-ordering': 'From a near start; keeps the parities.',
      'global-ordering': 'From a near start; parities may change.',
      'isospectral-flow': 'Integrates a flow, then polishes. Slow; parities may change.',
    }),
    start: valueSchema('formula', readStart)
      .prefault('trench')
      .meta({ label: 'Start', help: 'trench, laurie, or a first column.', advanced: true }),
    tolerance: toleranceOption,
    maxIterations: z
      .number()
      .int()
      .positive()
      .default(100)
      .meta({ label: 'Most steps', help: 'For the three lifts and the polish of the flow.', advanced: true }),
    rho: z
      .number()
      .min(0)
      .lt(1)
      .optional()
      .meta({
        label: 'First ρ',
        help: 'The share of the way that each goal leaves: 0, or under auto 0.1.',
        ...CONTINUING,
      }),
    rhoStep: z
      .number()
      .min(0.001)
      .max(1)
      .default(0.1)
      .meta({ label: 'Step of ρ', help: 'Added after each failure.', ...CONTINUING }),
    alpha: z
      .number()
      .positive()
      .lt(1)
      .default(0.1)
      .meta({ label: 'α', help: 'How closely a goal is met, as a share of the error.', ...CONTINUING }),
    switchTolerance: z
      .number()
      .positive()
      .default(1e-4)
      .meta({ label: 'Switch at', help: 'Below this error the targets themselves are the goal.', ...CONTINUING }),
  },
  help: String.raw`Finds a symmetric Toeplitz matrix, $T_{ij} = t_{|i-j|}$, with the given eigenvalues. Each eigenvector is symmetric (even) or skew (odd). A bare list is dealt out alternately, the largest even; only such interlaced parities are sure to have a solution. There are usually several solutions.

- **continuation** needs no start, and copes with clusters.
- **local-ordering**, **global-ordering** and **cayley** converge quadratically from a near start. Global ordering may change the parities.
- **isospectral-flow** finds its own start, slowly.`,
  references: [
    'M. T. Chu, "On a Newton method for the inverse Toeplitz eigenvalue problem".',
    'W. F. Trench, "Numerical solution of the inverse eigenvalue problem for real symmetric Toeplitz matrices", 1997.',
  ],
  run(model, options, context) {
    const every = allEigenvalues(model);
    requireDenseOrder(every.length);
    const search = new Search(new Structure(1, every.length), every, options.tolerance, context);
    const parities = targetsByParity(model, search);
    const first = startingColumn(options.start, search, parities);
    const isAuto = options.method === 'auto';
    let method = options.method === 'auto' ? 'continuation' : options.method;
    const targets = keepsParities(method) ? parities : null;
    let found: Float64Array | null | undefined;
    let rho: number | undefined;
    if (search.spread === 0) found = first;
    else if (method === 'continuation') {
      const settings = { ...options, rho: options.rho ?? (isAuto ? 0.1 : 0) };
      const answer = continuation(search, search.visit(first), parities, settings);
      [found, rho] = [answer?.generator, answer?.rho];
      for (let k = 0; isAuto && !found && k < FALLBACK; k++) {
        method = 'local-ordering';
        found = liftByOrdering(search, search.visit(k ? search.randomStart() : first), parities, FALLBACK);
      }
    } else if (method === 'cayley') found = liftByCayley(search, search.visit(first), parities, options.maxIterations);
    else {
      const start = method === 'isospectral-flow' ? isospectralFlow(search.targets, context.progress) : first;
      found = liftByOrdering(search, search.visit(start), targets, options.maxIterations);
    }
    const column = search.toUser(found ?? search.giveUp('Only interlaced parities are sure to have a solution.'));
    return assess(search, column, targets, PARITIES, { method, column, rho });
  },
  check({ column, even, odd, residual, condition }, { model, options, context }) {
    const every = allEigenvalues(model);
    const search = new Search(new Structure(1, every.length), every, options.tolerance, context);
    const none = new Float64Array(0);
    const stated = { generator: column, classes: [even, odd, none, none], residual, condition };
    return checkGenerator(stated, search, keepsParities(options.method) ? targetsByParity(model, search) : null);
  },
  present(result) {
    const { column } = result.fields;
    const title = 'First column';
    const x = indices(column.length);
    return presentAnswer(
      result,
      `A symmetric Toeplitz matrix of order ${column.length}`,
      {
        type: 'plot',
        id: 'column',
        title,
        x: { label: 'Distance from the diagonal', integer: true },
        panels: [{ y: { label: 'Entry' }, series: [{ name: title, x, y: column, style: 'bars' }] }],
      },
      { id: 'column', title, columns: [{ label: 'Distance' }, { label: 'Entry' }], rows: x.map((r) => [r, column[r]]) },
    );
  },
});
