import * as z from 'zod';
import {
  potentialIntegrand,
  scalarIntegrand,
  spaceFormula,
  type Integrand,
} from '../../../methods/quadrature/integrand';
import { formula } from '../../../models/structured/fields';
import { point } from '../../../models/structured/solid';
import type { OptionsOf } from '../../analysis';
import { solidOptions } from '../shared/solids/declarations';

export const integralOptions = {
  integrand: formula().default(1).meta({ label: 'Integrand', help: 'f(x, y, z). 1 gives the volume.' }),
  potentialAt: z
    .array(point())
    .min(1)
    .optional()
    .meta({ label: 'Potential at', help: 'Points p, for the integrals of f / (4π |x - p|).' }),
  ...solidOptions,
  localTolerance: z.number().positive().optional().meta({
    label: 'Local tolerance',
    help: 'An absolute bound for each tetrahedron, in place of the tolerance. The total error may be far larger, and the integrand is cut off at one over its root.',
    advanced: true,
  }),
};

export type IntegralOptions = OptionsOf<typeof integralOptions>;

/** The formula itself, or its potential at each of the points. */
export function integrandOf({ integrand }: IntegralOptions, points?: number[][]): Integrand {
  const f = spaceFormula(integrand, 'options.integrand');
  return points ? potentialIntegrand(f, points) : scalarIntegrand(f);
}
