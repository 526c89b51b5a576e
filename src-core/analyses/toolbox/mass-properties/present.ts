import { formatNumber } from '../../../base/format';
import type { View } from '../../../figures/view';
import { sum } from '../../../linalg/vector';
import type { Cover } from '../../../methods/quadrature/cover';
import type { Integral } from '../../../methods/quadrature/integrand';
import type { DetailedResult } from '../../analysis';
import { matrixTable } from '../../shared/matrix-table';
import { refinementFigure, sectionFigures } from '../shared/solids/figures';
import type { MassFields } from './results';

export type MassResult = DetailedResult<MassFields, { cover: Cover; integral: Integral }>;

const FREEDOMS = ['x', 'y', 'z', 'About x', 'About y', 'About z'];

const freedomName = (place: number): string => FREEDOMS[place];

/** Leaves out what is below the accuracy, so that a symmetric body's centroid reads 0. */
function centroidText({ centroid, principalMoments, mass }: MassFields, tolerance: number): string {
  const radiusOfGyration = Math.sqrt(sum(principalMoments) / (2 * mass));
  const shown = centroid.map((value) => (Math.abs(value) < tolerance * radiusOfGyration ? 0 : value));
  return shown.map((value) => formatNumber(value)).join(', ');
}

export function presentMassProperties({ fields, details }: MassResult, tolerance: number): View {
  return {
    summary: `The mass is ${formatNumber(fields.mass)}, with its centroid at (${centroidText(fields, tolerance)}).`,
    values: [
      { label: 'Volume', value: fields.volume },
      { label: 'Mass', value: fields.mass },
      { label: 'Estimated error of the mass', value: fields.massError },
      ...Array.from(fields.principalMoments, (value, k) => ({
        label: `Principal moment ${k + 1}`,
        value,
      })),
    ],
    figures: [...sectionFigures(details.cover, fields), refinementFigure(details.integral)],
    tables: [
      matrixTable('inertia', 'Inertia about the centroid', fields.inertia, '', freedomName, freedomName),
      matrixTable('mass-matrix', 'Mass matrix', fields.massMatrix, '', freedomName, freedomName),
    ],
  };
}
