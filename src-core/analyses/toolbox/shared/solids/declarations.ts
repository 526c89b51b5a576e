/** The options, result fields and help that the analyses of a solid share. */
import * as z from 'zod';
import type { Cover, CoverSettings } from '../../../../methods/quadrature/cover';
import { point } from '../../../../models/structured/solid';
import * as field from '../../../../values/result-field';
import { methodChoice } from '../../../../values/schemas';

export const SOLID_HELP =
  'The solid is covered with tetrahedra, which are refined until the estimated error is within the tolerance. **cut-cells** follows a shape; **exact-mesh** is for a plain box or mesh. A feature thinner than a quarter of a cell can be missed: fit the box closely, or use more cells. The check integrates again on other nodes, and its limit says how closely that confirms the answer.';
export const SOLID_REFERENCES = ['K. Georg and R. Widmann, "Adaptive quadratures over volumes", 1990.'];

export const solidOptions = {
  method: methodChoice('cut-cells with a shape, otherwise exact-mesh.', {
    'cut-cells': 'Interpolates the shape where it crosses a tetrahedron.',
    'exact-mesh': 'Whole tetrahedra only.',
  }),
  tolerance: z
    .number()
    .positive()
    .lt(1)
    .default(1e-4)
    .meta({ label: 'Tolerance', help: 'Relative to the integral of the absolute value.' }),
  cells: z.int().min(1).max(60).optional().meta({
    label: 'Cells',
    help: 'Along each side of the box: 16 with a shape, otherwise 2.',
    advanced: true,
  }),
  seed: point().optional().meta({
    label: 'Seed',
    help: 'A point inside. Only the body that holds it counts.',
    advanced: true,
  }),
};

export const solidResults = {
  method: field.choice('The method that ran.', ['cut-cells', 'exact-mesh']),
  clipped: field.boolean('Whether the shape reaches beyond its box, so that only a part of it counts.'),
  evaluations: field.integer('How often the integrand was evaluated at the nodes of the tetrahedra.'),
};

export function solidFields(
  cover: Cover,
  { method }: CoverSettings,
  evaluations: number,
): field.FieldsOf<typeof solidResults> {
  const automatic = cover.shape ? 'cut-cells' : 'exact-mesh';
  return { method: method === 'auto' ? automatic : method, clipped: cover.clipped, evaluations };
}

export function coverWarnings({ clipped }: Cover): string[] {
  return clipped ? ['The shape reaches beyond the box, which clipped it. Only the part in the box counts.'] : [];
}
