/** The evidence for a ring's eigenvalues, modes and bands. */
import { row } from '../../../linalg/matrix';
import { indices } from '../../../linalg/vector';
import { countMisplacedInBands, countMisplacedInRing, ringTrace } from '../../../methods/periodic/ring/evidence';
import { ringPencil } from '../../../methods/periodic/ring/spectrum';
import type { SymmetricRing } from '../../../methods/periodic/ring/symmetric-form';
import { selectRange } from '../../../methods/periodic/selection';
import type { Check } from '../../analysis';
import { checkModes, checkPlaces, checkTrace } from '../shared/spectrum/checks';
import type { RingOptions } from './options';
import type { RingFields } from './results';

export function checkRing(fields: RingFields, form: SymmetricRing, options: RingOptions): Check[] {
  const { method, bands, vectors } = fields;
  const { a, b, c } = form.given;
  const range = selectRange(a.length, options);
  const isWhole = range.count === a.length;
  const traceChecks = (spectra: Float64Array[]): Check[] =>
    isWhole ? [checkTrace(spectra, ringTrace(form), form.size)] : [];
  if (bands) {
    const spectra = indices(bands.rows).map((k) => row(bands, k));
    return [...traceChecks(spectra), checkPlaces(countMisplacedInBands(form, bands, options.phases!, range))];
  }

  const eigenvalues = fields.eigenvalues!;
  const isSymmetric = b.every((coupling, k) => coupling === c[k]);
  return [
    ...(vectors ? checkModes(ringPencil(form), eigenvalues, vectors, isSymmetric) : []),
    ...traceChecks([eigenvalues]),
    checkPlaces(countMisplacedInRing(form, eigenvalues, range, method)),
  ];
}
