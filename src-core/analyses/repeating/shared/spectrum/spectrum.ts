/** What the eigenvalue analyses of chains and rings share: the selection, the result and the view. */
import * as z from 'zod';
import { refuseOption } from '../../../../base/errors';
import { counted, formatNumber } from '../../../../base/format';
import type { Figure, View } from '../../../../figures/view';
import { column } from '../../../../linalg/matrix';
import type { Matrix } from '../../../../linalg/types';
import { indices } from '../../../../linalg/vector';
import type { Result } from '../../../analysis';
import { MAX_RESIDUAL, modeResiduals, worstResidual, type Pencil } from './spectrum-checks';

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
  modes?: Pencil & { X: Matrix },
): Result<Fields> {
  const result: Result<Fields> = { fields, warnings: [] };
  if (fields.eigenvalues.some((value) => Math.abs(value) < 1e-10 * size))
    result.warnings.push('An eigenvalue is below 1e-10 of the largest, so it has few correct digits; it may be zero.');
  if (!modes) return result;
  fields.vectors = modes.X;
  fields.residuals = modeResiduals(modes, fields.eigenvalues, modes.X);
  const worst = worstResidual(modes, fields.residuals);
  if (!(worst <= MAX_RESIDUAL)) result.warnings.push(`A mode has a relative residual of ${formatNumber(worst)}.`);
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
    const shown = indices(Math.min(count, vectors.rows > 10_000 ? 4 : 40));
    const x = indices(vectors.rows);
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
