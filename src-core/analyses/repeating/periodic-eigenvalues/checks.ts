/** The evidence for a ring's eigenvalues, modes and bands. */
import { bandCounter } from '../../../linalg/band-inertia';
import { row } from '../../../linalg/matrix';
import { diagonalMatrix } from '../../../linalg/sparse/matrix';
import type { Matrix } from '../../../linalg/types';
import { indices, sum } from '../../../linalg/vector';
import { eliminationCount, pivotedCount } from '../../../methods/periodic/banded/sturm';
import { floquetMatrix, ringOf } from '../../../methods/periodic/banded/symmetric';
import { cyclicMatrix, type PeriodicModel } from '../../../models/structured/periodic';
import type { Check } from '../../analysis';
import { selectedCount, type SpectrumFields } from '../shared/spectrum/spectrum';
import {
  checkModes,
  checkPlaces,
  checkTrace,
  COUNTING_BUDGET,
  countMisplaced,
  spreadPlaces,
  type Selection,
} from '../shared/spectrum/spectrum-checks';

/** The operations a station that confirming one eigenvalue takes: on the ring, and on its real Floquet form. */
const RING_COST = 60;
const FLOQUET_COST = 400;

export interface BandFields {
  method: string;
  /** A row for each phase. */
  bands: Matrix;
}

function misplacedInBands(bands: Matrix, phases: Float64Array, model: PeriodicModel, selection: Selection): number {
  if (bands.rows !== phases.length) return Math.abs(bands.rows - phases.length) * selection.count;
  const { ring, size } = ringOf(model);
  const affordable = COUNTING_BUDGET / (FLOQUET_COST * ring.a.length);
  const tested = spreadPlaces(phases.length, affordable / selection.count);
  const misplaced = tested.map((k) => {
    const twiceBelow = bandCounter(floquetMatrix(ring, phases[k]));
    return countMisplaced(row(bands, k), selection, (x) => twiceBelow(x / size) / 2, affordable / tested.length);
  });
  return sum(misplaced);
}

export function checkRing(
  fields: SpectrumFields | BandFields,
  model: PeriodicModel,
  options: { first: number; count?: number; phases?: Float64Array },
): Check[] {
  const { given, ring, size } = ringOf(model);
  const n = ring.a.length;
  const selection = { first: options.first, count: selectedCount(n, options.first, options.count), size };
  const traceOf = (spectra: Float64Array[]): Check[] =>
    selection.count === n ? [checkTrace(spectra, sum(given.a.map((entry, k) => entry / given.mass[k])), size)] : [];
  if ('bands' in fields) {
    const { bands } = fields;
    return [
      ...traceOf(indices(bands.rows).map((k) => row(bands, k))),
      checkPlaces(misplacedInBands(bands, options.phases!, model, selection)),
    ];
  }
  const { method, eigenvalues, vectors } = fields;
  const below = (method === 'sturm-pivoted' ? eliminationCount : pivotedCount)(ring);
  const misplaced = countMisplaced(eigenvalues, selection, (x) => below(x / size), COUNTING_BUDGET / (RING_COST * n));
  const ofValues = [...traceOf([eigenvalues]), checkPlaces(misplaced)];
  if (!vectors) return ofValues;
  const pencil = { K: cyclicMatrix(given), M: diagonalMatrix(given.mass) };
  const isSymmetric = given.b.every((coupling, k) => coupling === given.c[k]);
  return [...checkModes(pencil, eigenvalues, vectors, isSymmetric), ...ofValues];
}
