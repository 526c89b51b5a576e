import * as z from 'zod';
import { refuseModel, refuseOption } from '../../../base/errors';
import { requireDenseOrder } from '../../../base/limits';
import { matrixOf, toRows, transpose } from '../../../linalg/matrix';
import { sizeText } from '../../../linalg/types';
import { indices, vectorOf } from '../../../linalg/vector';
import { continuation } from '../../../methods/inverse/toeplitz/continuation';
import { leastGap, liftByCayley, liftByOrdering } from '../../../methods/inverse/toeplitz/lifts';
import { dealByRank, Search, trenchColumn, type Iterate } from '../../../methods/inverse/toeplitz/search';
import { Structure, type Classes } from '../../../methods/inverse/toeplitz/structure';
import { allEigenvalues, BLOCK_PARITIES, type SpectrumModel } from '../../../models/spectrum';
import { denseMatrix, methodChoice } from '../../../values/schemas';
import { defineAnalysis } from '../../analysis';
import { matrixTable } from '../../shared/matrix-table';
import { assess, presentAnswer } from '../shared/inverse-toeplitz/answer';
import { checkGenerator } from '../shared/inverse-toeplitz/checks';
import { toleranceOption } from '../shared/inverse-toeplitz/options';

/** What `auto` tries from each start. Empirical. */
const LIFT_STEPS = 15;
const CAYLEY_GAP = 1e-3;
const CONTINUATION = { rho: 0.1, rhoStep: 0.2, alpha: 0.1, switchTolerance: 1e-4 };

/** The user's start, two Kronecker sums of Trench's starts, then random ones. */
function* starts(search: Search, given?: Float64Array): Generator<Float64Array> {
  const { structure } = search;
  const { l, k, order } = structure;
  if (given) yield search.fromUser(given);
  const [outer, inner] = [l, k].map((n) => new Structure(1, n).normalized(trenchColumn(n)));
  for (const [down, along] of [
    [l ** 1.5 * k, Math.sqrt(k)],
    [Math.sqrt(l), k ** 1.5 * l],
  ])
    yield structure.normalized(
      vectorOf(order, (at) => (at < k ? along * inner[at] : at % k ? 0 : down * outer[at / k])),
    );
  for (let left = order <= 36 ? 200 : 5; left > 0; left--) yield search.randomStart();
}

function tryInTurn(search: Search, start: Iterate, targets: Classes): [string, Float64Array | null | undefined] {
  const turned = leastGap(targets) > CAYLEY_GAP && liftByCayley(search, start, targets, LIFT_STEPS);
  if (turned) return ['cayley', turned];
  const ordered = liftByOrdering(search, start, targets, LIFT_STEPS);
  if (ordered) return ['local-ordering', ordered];
  return ['continuation', continuation(search, start, targets, CONTINUATION)?.generator];
}

function givenClasses(model: SpectrumModel, search: Search): Classes | null {
  if (model.eigenvalues?.length) return null;
  return BLOCK_PARITIES.map((name, c) => {
    const values = model[name] ?? new Float64Array(0);
    const size = search.structure.sizes[c];
    if (values.length !== size)
      refuseModel(name, `The count of ${name} is ${values.length}, but these blocks need ${size}.`);
    return search.normalize(values).sort();
  });
}

export const analysis = defineAnalysis({
  id: 'inverse-block-toeplitz',
  title: 'Uniform grid from eigenvalues',
  purpose: 'Find the couplings of a grid of identical elements that give it these eigenvalues.',
  question: 'repeating',
  kinds: ['spectrum'],
  options: {
    blocks: z.number().int().positive().meta({ label: 'Blocks', help: 'The rows of the grid, l.' }),
    blockSize: z.number().int().positive().meta({ label: 'Block size', help: 'The elements in a row, k.' }),
    method: methodChoice('Both lifts and then continuation, from one start after another.', {
      cayley: 'From a near start; turns the old eigenvectors. No repeated value within a class.',
      'local-ordering': 'From a near start; takes repeated values.',
    }),
    start: denseMatrix().optional().meta({ label: 'Start', help: 'A generator, l × k.', advanced: true }),
    tolerance: toleranceOption,
    maxIterations: z
      .number()
      .int()
      .positive()
      .default(200)
      .meta({ label: 'Most steps', help: 'For a named method.', advanced: true }),
  },
  help: String.raw`Finds a symmetric block Toeplitz matrix with $l \times l$ symmetric Toeplitz blocks of order $k$. Row $i$ of the generator is the first column of block $T_i$.

The eigenvectors fall into four classes: even or odd under reversing the blocks, and even or odd within each. Some partitions into classes have no solution, so give a bare list unless the classes matter.

Use **cayley** or **local-ordering** when you have a near start; only the second takes repeated values within a class. **auto** tries both, then continuation, from one start after another.`,
  references: [
    'Z. Liu, Y. Zhang, C. Ferreira and R. Ralha, "On inverse eigenvalue problems for block Toeplitz matrices with Toeplitz blocks", 2010.',
  ],
  suggest(model) {
    const n = allEigenvalues(model).length;
    const fits = (l: number): boolean =>
      model.eigenvalues?.length
        ? l * l <= n
        : new Structure(l, n / l).sizes.every((size, c) => size === (model[BLOCK_PARITIES[c]]?.length ?? 0));
    const blocks = indices(n + 1).findLast((l) => n % l === 0 && fits(l)) ?? 1;
    return { blocks, blockSize: n / blocks };
  },
  run(model, { blocks: l, blockSize: k, method: asked, start, tolerance, maxIterations }, context) {
    const every = allEigenvalues(model);
    if (every.length !== l * k)
      refuseOption(
        'blocks',
        `The count of eigenvalues is ${every.length}, but ${l} blocks of size ${k} need ${l * k}.`,
      );
    requireDenseOrder(every.length);
    if (start && (start.rows !== l || start.cols !== k))
      refuseOption('start', `start has the size ${sizeText(start)}, but must be ${l} × ${k}.`);
    const search = new Search(new Structure(l, k), every, tolerance, context);
    const given = givenClasses(model, search);
    for (const candidate of starts(search, start && transpose(start).data)) {
      const first = search.visit(candidate);
      const targets = given ?? dealByRank(search.targets, first.values);
      const lift = asked === 'cayley' ? liftByCayley : liftByOrdering;
      const [method, found] =
        search.spread === 0
          ? [asked === 'auto' ? 'local-ordering' : asked, candidate]
          : asked === 'auto'
            ? tryInTurn(search, first, targets)
            : [asked, lift(search, first, targets, maxIterations)];
      if (found) {
        const entries = search.toUser(found);
        const generator = matrixOf(l, k, (i, j) => entries[i * k + j]);
        return assess(search, entries, targets, BLOCK_PARITIES, { method, generator });
      }
      if (asked !== 'auto') break;
    }
    return search.giveUp('This partition into classes may have no solution. Try a bare list, or another start.');
  },
  check(fields, { model, options: { blocks, blockSize, tolerance }, context }) {
    const search = new Search(new Structure(blocks, blockSize), allEigenvalues(model), tolerance, context);
    const classes = BLOCK_PARITIES.map((name) => fields[name]);
    const stated = { ...fields, generator: transpose(fields.generator).data, classes };
    return checkGenerator(stated, search, givenClasses(model, search));
  },
  present(result) {
    const { generator } = result.fields;
    return presentAnswer(
      result,
      `A matrix of ${generator.rows} × ${generator.rows} Toeplitz blocks of order ${generator.cols}`,
      {
        type: 'heat-map',
        id: 'generator',
        title: 'Generator',
        x: { label: 'Distance within a block', categories: indices(generator.cols).map(String) },
        y: { label: 'Distance between blocks', categories: indices(generator.rows).map(String) },
        value: { label: 'Entry' },
        cells: toRows(generator),
      },
      matrixTable('generator', 'Generator', generator, 'Block', String, (j) => `Distance ${j}`),
    );
  },
});
