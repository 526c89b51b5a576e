import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { givenPolynomial } from '../../../values/polynomials';
import { denseMatrix, methodChoice, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';
import { scaleOption, SCALES, strictOption } from '../shared/relations/options';

export const options = {
  tolerance: z.number().min(0).optional().meta({
    label: 'Tolerance',
    help: 'The largest residual of a law, in scaled variables: about the relative noise times the root of the number of rows.',
  }),
  noise: vector()
    .optional()
    .meta({
      label: 'Accuracy of each column',
      help: "In the columns' own units, in place of the tolerance.",
      when: { method: ['auto', 'nbm'] },
    }),
  maxDegree: z
    .int()
    .min(0)
    .optional()
    .meta({ label: 'Highest degree', help: 'If empty, the search runs until no term is left.' }),
  prune: z
    .number()
    .min(0)
    .optional()
    .meta({
      label: 'Prune below',
      help: 'Drops from each relation the terms that add no more than this to its scaled root mean square, and fits it again.',
      when: { method: ['auto', 'abm', 'bb-abm', 'nbm', 'bm'] },
    }),
  scale: scaleOption
    .optional()
    .meta({ label: 'Scaling', help: 'If empty: range, or none with generators.', choices: SCALES }),
  method: methodChoice('nbm given the accuracies, abm given a positive tolerance, and otherwise bm.', {
    abm: 'Relations of unit norm with the least residual: noise in every column.',
    'bb-abm': 'Monic relations by least squares.',
    nbm: 'Monic relations, judged row by row by the accuracy of each column.',
    avi: 'Relations of unit norm, a whole degree at once.',
    bm: 'Exact relations through every point (Buchberger-Möller).',
  }),
  strict: strictOption,
  generators: z
    .array(givenPolynomial())
    .optional()
    .meta({
      label: 'Generators',
      help: 'Polynomials of which every relation must be a combination, such as flow for laws that hold at no flow.',
      advanced: true,
      when: { method: ['auto', 'abm', 'bb-abm'] },
    }),
  orderIdeal: denseMatrix()
    .optional()
    .meta({
      label: 'Order ideal',
      help: 'The terms to write the relations in: a row of exponents for each distinct point.',
      advanced: true,
      when: { method: ['auto', 'bm'] },
    }),
  pivotTolerance: z
    .number()
    .positive()
    .max(1)
    .optional()
    .meta({
      label: 'Pivot tolerance',
      help: 'The least pivot of the echelon form. If empty, a tenth of the tolerance and at most 0.001.',
      advanced: true,
      when: { method: ['avi'] },
    }),
};

export type Options = OptionsOf<typeof options>;
export type Method = Exclude<Options['method'], 'auto'>;

/** Refuses options that the method lacks or cannot use. */
export function chooseMethod(given: Options, columns: number): Method {
  const { tolerance, noise, orderIdeal, generators, scale } = given;
  const automatic = noise ? 'nbm' : orderIdeal ? 'bm' : tolerance || generators ? 'abm' : 'bm';
  const method = given.method === 'auto' ? automatic : given.method;
  if (given.method === 'auto' && tolerance === undefined && !noise && !orderIdeal)
    refuseOption('tolerance', 'Give a tolerance, the noise of each column, or an orderIdeal.');
  if (method === 'nbm' && (noise?.length !== columns || noise.some((accuracy) => accuracy < 0)))
    refuseOption('noise', `The method nbm needs the noise of each of the ${columns} columns, none of it negative.`);
  if (method !== 'nbm' && method !== 'bm' && tolerance === undefined)
    refuseOption('tolerance', `The method ${method} needs a tolerance.`);
  if (method === 'bm' && tolerance === undefined && !orderIdeal)
    refuseOption('tolerance', 'The method bm needs the tolerance 0, or an orderIdeal.');
  const users: Partial<Record<keyof Options, Method[]>> = {
    generators: ['abm', 'bb-abm'],
    orderIdeal: ['bm'],
    prune: ['abm', 'bb-abm', 'nbm', 'bm'],
    pivotTolerance: ['avi'],
  };
  for (const [name, methods] of Object.entries(users))
    if (given[name as keyof Options] !== undefined && !methods.includes(method))
      refuseOption(name, `The option ${name} is for ${methods.join(', ')}, not for ${method}.`);
  if (generators && scale && scale !== 'none') refuseOption('scale', 'With generators the scale must be none.');
  return method;
}
