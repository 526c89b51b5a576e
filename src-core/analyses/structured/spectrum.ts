/** What the eigenvalue analyses of chains and rings share: the selection, the evidence and the view. */
import * as z from 'zod';
import { refuseOption } from '../../errors';
import { counted, formatNumber } from '../../figures/format';
import type { Figure, View } from '../../figures/view';
import { applyToVector } from '../../linalg/operations';
import { column } from '../../linalg/matrix';
import type { Matrix, SparseMatrix } from '../../linalg/types';
import { addScaledInPlace, indices, maxAbs, maximum, norm } from '../../linalg/vector';
import { checkAtMost, type Check, type Result } from '../analysis';

export const selectionOptions = {
  first: z
    .int()
    .min(0)
    .default(0)
    .meta({ label: 'First', help: 'The index of the first eigenvalue; 0 is the smallest.' }),
  count: z.int().min(1).optional().meta({ label: 'Count', help: 'How many. Left out, all from the first on.' }),
  vectors: z.boolean().default(false).meta({ label: 'Mode shapes', help: 'Also find the modes and their residuals.' }),
};

export function selectedCount(n: number, first: number, count: number = n - first): number {
  if (first >= n || first + count > n)
    refuseOption(
      first >= n ? 'first' : 'count',
      `The selection (first and count) goes beyond the ${n} eigenvalues of the model.`,
    );
  return count;
}

export interface SpectrumFields {
  method: string;
  eigenvalues: Float64Array;
  evaluations?: number;
  vectors?: Matrix;
  residuals?: Float64Array;
}

export function spectrumResult<Fields extends SpectrumFields>(
  fields: Fields,
  size: number,
  modes?: { K: SparseMatrix; M: SparseMatrix; X: Matrix },
): Result<Fields> {
  const result: Result<Fields> = { fields, checks: [], warnings: [] };
  if (fields.eigenvalues.some((value) => Math.abs(value) < 1e-10 * size))
    result.warnings.push('An eigenvalue is below 1e-10 of the largest, so it has few correct digits; it may be zero.');
  if (!modes) return result;
  const { K, M, X } = modes;
  fields.vectors = X;
  fields.residuals = fields.eigenvalues.map((value, k) => {
    const r = applyToVector(K, column(X, k));
    addScaledInPlace(r, -value, applyToVector(M, column(X, k)));
    return norm(r) / norm(column(X, k));
  });
  const worst = maximum(fields.residuals) / (maxAbs(K.values) || 1);
  result.checks!.push(
    checkAtMost('Residual', worst, 1e-10, 'The largest |Kx - λMx| / |x|, relative to K.', 'Try the method band.'),
  );
  if (!(worst <= 1e-10)) result.warnings.push(`A mode has a relative residual of ${formatNumber(worst)}.`);
  return result;
}

export function presentSpectrum({ eigenvalues, vectors, method }: SpectrumFields, first: number): View {
  const count = eigenvalues.length;
  const figures: Figure[] = [
    {
      type: 'plot',
      id: 'eigenvalues',
      title: 'Eigenvalues',
      x: { label: 'Index', integer: true },
      panels: [
        {
          y: { label: 'Eigenvalue' },
          series: [
            {
              name: 'Eigenvalue',
              x: indices(count).map((k) => first + k),
              y: eigenvalues,
              style: count > 200 ? 'line' : 'points',
            },
          ],
        },
      ],
    },
  ];
  if (vectors) {
    const [shown, x] = [indices(Math.min(count, vectors.rows > 10_000 ? 4 : 40)), indices(vectors.rows)];
    figures.push({
      type: 'plot',
      id: 'station-modes',
      title: 'Mode shapes',
      x: { label: 'Station', integer: true },
      channels: shown.map((k) => `Index ${first + k}`),
      panels: [
        {
          y: { label: 'Displacement' },
          series: shown.map((k) => ({ name: 'Mode', channel: k, x, y: column(vectors, k).slice() })),
        },
      ],
    });
  }
  return {
    summary: `${counted(count, 'eigenvalue')}, from ${formatNumber(eigenvalues[0])} to ${formatNumber(eigenvalues[count - 1])}.`,
    values: [{ label: 'Method', value: method }],
    figures,
    tables: [
      {
        id: 'eigenvalues',
        title: 'Eigenvalues',
        columns: [{ label: 'Index' }, { label: 'Eigenvalue' }, { label: 'Natural frequency', unit: 'rad/s' }],
        rows: Array.from(eigenvalues.subarray(0, 500), (value, k) => [
          first + k,
          value,
          value >= 0 ? Math.sqrt(value) : null,
        ]),
        note: count > 500 ? 'The first 500. Export the data for all of them.' : undefined,
      },
    ],
  };
}

/** Past what a count without interchanges loses to rounding, as a share of the spectrum's size. */
const COUNT_MARGIN = 1e-9;

/** `below` counts the eigenvalues under a level, by another method than the one that found `values`. */
export function checkPlaces(values: Float64Array, first: number, size: number, below: (x: number) => number): Check {
  const tested = [...new Set([0, values.length >> 1, values.length - 1])];
  const margin = COUNT_MARGIN * size;
  const misplaced = tested.filter(
    (k) => below(values[k] - margin) > first + k || below(values[k] + margin) <= first + k,
  );
  return checkAtMost(
    'Misplaced eigenvalues',
    misplaced.length,
    0,
    `An inertia count tests that the first, middle and last eigenvalue are those asked for, to ${COUNT_MARGIN} of the largest.`,
    'Try another method.',
  );
}
