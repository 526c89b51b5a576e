import type { Shapes } from '../../../../figures/view';
import * as complex from '../../../../linalg/complex';
import * as complexMatrix from '../../../../linalg/complex-matrix';
import type { ComplexMatrix } from '../../../../linalg/types';
import { indexOfMaximum } from '../../../../linalg/vector';

type Named = [name: string, shape: ComplexMatrix];

/** The first shape with 1 as its largest entry, and the second at the same length and the nearest phase. */
export function sideBySideShapes(
  [firstName, first]: Named,
  [secondName, second]: Named,
): Shapes['modes'][number]['shapes'] {
  const peak = complexMatrix.entry(first, indexOfMaximum(first.re.map((re, i) => Math.hypot(re, first.im[i]))), 0);
  const a = complex.abs(peak) ? complexMatrix.scale(first, complex.divide(complex.of(1), peak)) : first;
  const inner = complexMatrix.entry(complexMatrix.multiply(complexMatrix.adjoint(second), a), 0, 0);
  const ratio = (complexMatrix.frobeniusNorm(a) || 1) / complexMatrix.frobeniusNorm(second);
  const b = complexMatrix.scale(second, complex.polar(ratio, complex.angle(inner)));
  return [
    { name: firstName, re: a.re, im: a.im },
    { name: secondName, re: b.re, im: b.im },
  ];
}
