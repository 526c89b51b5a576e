import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import { requireDenseEntries } from '../../../base/limits';
import type { View } from '../../../figures/view';
import { bandEigenvalues } from '../../../linalg/band-eigen';
import { column, entry, fromRows, matrixOf } from '../../../linalg/matrix';
import { diagonalMatrix, identity } from '../../../linalg/sparse/matrix';
import { indices, norm, scaleInPlace, vectorOf } from '../../../linalg/vector';
import { bandModes } from '../../../methods/periodic/band';
import { newtonEigenvalue, rankOneSpectrum } from '../../../methods/periodic/banded/rank-one';
import { bisect, determinantCount, eliminationCount, pivotedCount } from '../../../methods/periodic/banded/sturm';
import { floquetMatrix, ringOf } from '../../../methods/periodic/banded/symmetric';
import { cyclicMatrix, cyclicOf, foldedPlace } from '../../../models/structured/periodic';
import { methodChoice, vector } from '../../../values/schemas';
import { defineAnalysis, type Result } from '../../analysis';
import {
  presentSpectrum,
  selectedCount,
  selectionOptions,
  spectrumResult,
  type SpectrumFields,
} from '../shared/spectrum/spectrum';
import { checkRing, type BandFields } from './checks';

const COUNTS = {
  'sturm-determinant': determinantCount,
  'sturm-elimination': eliminationCount,
  'sturm-pivoted': pivotedCount,
};

function presentBands({ bands, method }: BandFields, phases: Float64Array): View {
  const series = indices(Math.min(bands.cols, 100)).map((k) => ({
    name: 'Bands',
    x: phases,
    y: column(bands, k).slice(),
    style: phases.length > 1 ? ('line' as const) : ('points' as const),
  }));
  return {
    summary: `${counted(bands.cols, 'band')} at ${counted(bands.rows, 'phase')}.`,
    values: [{ label: 'Method', value: method }],
    figures: [
      {
        type: 'plot',
        id: 'bands',
        title: 'Dispersion bands',
        caption: 'Waves pass within a band and die away in the gaps. At most 100 bands are drawn.',
        x: { label: 'Floquet phase', unit: 'rad' },
        panels: [{ y: { label: 'Eigenvalue' }, series }],
      },
    ],
    tables: [],
  };
}

export const analysis = defineAnalysis({
  id: 'periodic-eigenvalues',
  title: 'Modes of a ring',
  purpose: 'Eigenvalues and modes of tuned and mistuned rings, and the dispersion bands of periodic structures.',
  question: 'repeating',
  kinds: ['periodic'],
  options: {
    ...selectionOptions,
    phases: vector()
      .optional()
      .meta({ label: 'Floquet phases', help: 'Phase shifts across the ring, for dispersion bands.', unit: 'rad' }),
    method: methodChoice(
      'rank-one for several phases, sturm-pivoted for a few eigenvalues of a large ring, otherwise band.',
      {
        band: 'Reduction of the five-diagonal form.',
        'rank-one': 'The secular equation of the opened ring.',
        'rank-one-newton': "Newton's method between the eigenvalues of the opened ring.",
        'sturm-determinant': 'Bisection on the determinant; inaccurate for close pairs.',
        'sturm-elimination': 'Bisection with symmetric elimination.',
        'sturm-pivoted': 'Bisection with interchanges: the safest count.',
      },
    ),
  },
  help: `Solves $Kx = \\lambda Mx$ for a ring. A tuned ring has pairs of equal eigenvalues; mistuning splits them and confines modes to a few stations.

Use **band** for the whole spectrum, **sturm-pivoted** for a few eigenvalues of a large ring, and **rank-one** for many **Floquet phases**, which treat the ring as one cell of an endless structure. Mode shapes come from inverse iteration, whatever the method.`,
  references: [
    'Å. Björck and G. H. Golub, "Eigenproblems for matrices associated with periodic boundary conditions", 1975.',
  ],
  suggest(model) {
    const n = cyclicOf(model).a.length;
    return { count: n > 200 ? 10 : undefined, vectors: true };
  },
  run(model, options, context): Result<SpectrumFields | BandFields> {
    const { given, ring, size, scales } = ringOf(model);
    const n = ring.a.length;
    const { first, phases } = options;
    const count = selectedCount(n, first, options.count);
    if (options.vectors) requireDenseEntries('The table of mode shapes', n, count);
    if (phases) requireDenseEntries('The table of bands', phases.length, n);
    const automatic = phases
      ? phases.length > 1
        ? 'rank-one'
        : 'band'
      : n > 500 && count < n / 100
        ? 'sturm-pivoted'
        : 'band';
    const method = options.method === 'auto' ? automatic : options.method;
    const restore = (values: Float64Array): Float64Array => values.map((value) => value * size);
    const opened = method === 'rank-one' ? rankOneSpectrum(ring) : undefined;
    const split = opened && { sigma: opened.sigma * size, splitEigenvalues: restore(opened.poles) };
    if (phases) {
      if (!opened && method !== 'band') refuseOption('phases', 'Only the methods band and rank-one take phases.');
      if (!phases.length) refuseOption('phases', 'The list of phases is empty.');
      const rows = Array.from(phases, (phase, k) => {
        context.progress(k / phases.length, 'Phases');
        return restore(
          opened?.at(phase) ?? bandEigenvalues(floquetMatrix(ring, phase), 0, 2 * n).filter((_, i) => i % 2 === 0),
        );
      });
      return {
        fields: { method, bands: fromRows(rows.map((row) => row.slice(first, first + count))), ...split },
        warnings: options.vectors ? ['Mode shapes are not computed with phases.'] : [],
      };
    }
    let evaluations = 0;
    let values: Float64Array;
    if (method === 'rank-one') values = opened!.at(0).slice(first, first + count);
    else if (method === 'band') values = bandEigenvalues(cyclicMatrix(ring, foldedPlace), first, count);
    else {
      const below = method === 'rank-one-newton' ? undefined : COUNTS[method](ring);
      values = vectorOf(count, (k) => {
        context.progress(k / count, 'Eigenvalues');
        return below
          ? bisect((x) => {
              evaluations++;
              return below(x);
            }, first + k)
          : newtonEigenvalue(ring, first + k, () => evaluations++);
      }).sort();
    }
    const fields = { method, eigenvalues: restore(values), evaluations, ...split };
    let modes;
    if (options.vectors) {
      const Y = bandModes(cyclicMatrix(ring, foldedPlace), identity(n), values, 1, context);
      const X = matrixOf(n, count, (i, j) => scales[i] * entry(Y, foldedPlace(i, n), j));
      for (let j = 0; j < count; j++)
        scaleInPlace(column(X, j), 1 / norm(column(X, j).map((value, i) => value * Math.sqrt(given.mass[i]))));
      modes = { K: cyclicMatrix(given), M: diagonalMatrix(given.mass), X };
    }
    const result = spectrumResult(fields, size, modes);
    if (method === 'sturm-determinant') {
      const below = pivotedCount(ring);
      if (values.some((value) => below(value + 1e-6) - below(value - 1e-6) > 1))
        result.warnings.push(
          'There is a close or double pair of eigenvalues, of which sturm-determinant loses up to half the digits. Use sturm-pivoted.',
        );
    }
    return result;
  },
  check: (fields, { model, options }) => checkRing(fields, model, options),
  present: ({ fields }, { options }) =>
    'bands' in fields ? presentBands(fields, options.phases!) : presentSpectrum(fields, options.first),
});
