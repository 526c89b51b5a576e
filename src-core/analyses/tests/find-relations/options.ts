import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import { sum } from '../../../linalg/vector';
import type { RelationMethod } from '../../../methods/relations/search/search';
import type { ColumnScale } from '../../../methods/relations/table/scaling';
import { isZeroPolynomial, scaled, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { givenPolynomial, readPolynomial } from '../../../values/polynomials';
import { denseMatrix, methodChoice, vector } from '../../../values/schemas';
import type { OptionsOf, Request } from '../../analysis';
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

type Options = OptionsOf<typeof options>;
export type FindRelationsRequest = Request<'measurements', typeof options>;

/** The options that only some methods take. */
const RESTRICTED: { name: keyof Options; methods: RelationMethod[] }[] = [
  { name: 'generators', methods: ['abm', 'bb-abm'] },
  { name: 'orderIdeal', methods: ['bm'] },
  { name: 'prune', methods: ['abm', 'bb-abm', 'nbm', 'bm'] },
  { name: 'pivotTolerance', methods: ['avi'] },
];

function automaticMethod({ tolerance, noise, orderIdeal, generators }: Options): RelationMethod {
  if (noise) return 'nbm';
  if (orderIdeal) return 'bm';
  if (tolerance === undefined)
    refuseOption('tolerance', 'Give a tolerance, the noise of each column, or an orderIdeal.');
  return tolerance > 0 || generators ? 'abm' : 'bm';
}

function requireNeededOptions(
  method: RelationMethod,
  { tolerance, noise, orderIdeal }: Options,
  columns: number,
): void {
  if (method === 'nbm') {
    if (noise?.length === columns && noise.every((accuracy) => accuracy >= 0)) return;
    refuseOption('noise', `The method nbm needs the noise of each of the ${columns} columns, none of it negative.`);
  }
  if (tolerance !== undefined) return;
  if (method !== 'bm') refuseOption('tolerance', `The method ${method} needs a tolerance.`);
  if (!orderIdeal) refuseOption('tolerance', 'The method bm needs the tolerance 0, or an orderIdeal.');
}

/** Refuses options that the method lacks or cannot use. An empty list of generators is none. */
export function chooseMethodAndScale(given: Options, columns: number): { method: RelationMethod; scale: ColumnScale } {
  const chosen = { ...given, generators: given.generators?.length ? given.generators : undefined };
  const method = chosen.method === 'auto' ? automaticMethod(chosen) : chosen.method;
  requireNeededOptions(method, chosen, columns);
  for (const { name, methods } of RESTRICTED) {
    if (chosen[name] === undefined || methods.includes(method)) continue;
    refuseOption(name, `The option ${name} is for ${methods.join(', ')}, not for ${method}.`);
  }
  const scale = chosen.scale ?? (chosen.generators ? 'none' : 'range');
  if (chosen.generators && scale !== 'none') refuseOption('scale', 'With generators the scale must be none.');
  return { method, scale };
}

/** Each with coefficients of 1-norm 1; undefined if there is none. */
export function readGenerators({ generators }: Options, names: string[]): Multivariate[] | undefined {
  if (!generators?.length) return undefined;
  return generators.map((given, k) => {
    const f = readPolynomial(given, names, `options.generators.${k}`);
    if (isZeroPolynomial(f)) refuseOption(`generators.${k}`, `Generator ${k + 1} is zero.`);
    const oneNorm = sum(f.terms.map(({ coefficient }) => complex.abs(coefficient)));
    return scaled(f, 1 / oneNorm);
  });
}
