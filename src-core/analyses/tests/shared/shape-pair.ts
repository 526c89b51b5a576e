import type { Shapes } from '../../../figures/view';
import type { ComplexMatrix } from '../../../linalg/types';
import { alignShapes } from '../../../methods/identification/assurance';

interface NamedShape {
  name: string;
  shape: ComplexMatrix;
}

/** Two shapes of one mode, scaled alike so that they can be drawn over each other. */
export function shapePair(first: NamedShape, second: NamedShape): Shapes['modes'][number]['shapes'] {
  const { reference, other } = alignShapes(first.shape, second.shape);
  return [
    { name: first.name, re: reference.re, im: reference.im },
    { name: second.name, re: other.re, im: other.im },
  ];
}
