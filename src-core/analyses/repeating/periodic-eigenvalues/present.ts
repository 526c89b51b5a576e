import { counted } from '../../../base/format';
import type { Plot, Series, View } from '../../../figures/view';
import { column } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { presentSpectrum } from '../shared/spectrum/present';
import type { RingOptions } from './options';
import type { RingFields } from './results';

const MAX_BANDS_DRAWN = 100;

function bandFigure(bands: Matrix, phases: Float64Array): Plot {
  const style = phases.length > 1 ? 'line' : 'points';
  const drawn = indices(Math.min(bands.cols, MAX_BANDS_DRAWN));
  const series = drawn.map((k): Series => ({
    name: 'Bands',
    x: phases,
    y: column(bands, k).slice(),
    style,
  }));
  return {
    type: 'plot',
    id: 'bands',
    title: 'Dispersion bands',
    caption: `Waves pass within a band and die away in the gaps. At most ${MAX_BANDS_DRAWN} bands are drawn.`,
    x: { label: 'Floquet phase', unit: 'rad' },
    panels: [{ y: { label: 'Eigenvalue' }, series }],
  };
}

export function presentRing({ method, eigenvalues, vectors, bands }: RingFields, { first, phases }: RingOptions): View {
  if (!bands) return presentSpectrum({ method, eigenvalues: eigenvalues!, vectors }, first);
  return {
    summary: `${counted(bands.cols, 'band')} at ${counted(bands.rows, 'phase')}.`,
    values: [{ label: 'Method', value: method }],
    figures: [bandFigure(bands, phases!)],
    tables: [],
  };
}
