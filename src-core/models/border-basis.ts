import * as z from 'zod';
import { refuseModel } from '../base/errors';
import { counted } from '../base/format';
import * as complex from '../linalg/complex';
import type { Matrix } from '../linalg/types';
import { borderOf, keysOf, readOrderIdeal, termText } from '../numerics/multivariate/order-ideal';
import { exponentKey, mapCoefficients, type Exponents, type Multivariate } from '../numerics/multivariate/polynomial';
import {
  editablePolynomial,
  formulaNames,
  givenPolynomial,
  readPolynomial,
  type GivenPolynomial,
} from '../values/polynomials';
import { anyDenseMatrix, complexList, denseMatrix, vector } from '../values/schemas';
import { defineKind, requireDistinct, requireSize, type ModelOf } from './kind';

export interface BorderRelation {
  borderTerm: Exponents;
  polynomial: Multivariate;
}

/** An order ideal with a relation for each term of its border. */
export interface Prebasis {
  ideal: Exponents[];
  relations: BorderRelation[];
}

/** With a border coefficient of 1; undefined if it is zero, or so small that the others overflow. */
export function monic({ borderTerm, polynomial }: BorderRelation): BorderRelation | undefined {
  const key = exponentKey(borderTerm);
  const lead = polynomial.terms.find(({ exponents }) => exponentKey(exponents) === key)?.coefficient;
  const divided = lead && mapCoefficients(polynomial, (c) => (c === lead ? complex.of(1) : complex.divide(c, lead)));
  if (!divided?.terms.every(({ coefficient }) => Number.isFinite(complex.abs(coefficient)))) return undefined;
  return { borderTerm, polynomial: divided };
}

/** The relations come monic and in their given order. */
export function readPrebasis(model: {
  variables: string[];
  orderIdeal: Matrix;
  relations: GivenPolynomial[];
}): Prebasis {
  const names = formulaNames(model.variables);
  const ideal = readOrderIdeal(model.orderIdeal, names, 'model');
  const border = borderOf(ideal);
  const inside = keysOf(ideal);
  const onBorder = keysOf(border);
  const met = new Set<string>();
  const relations = model.relations.map((given, k) => {
    const polynomial = readPolynomial(given, names, `model.relations.${k}`);
    const reject = (cause: string): never => refuseModel(`relations.${k}`, `Relation ${k + 1} ${cause}.`);
    const outside = polynomial.terms.map(({ exponents }) => exponents).filter((t) => !inside.has(exponentKey(t)));
    const listed = outside.slice(0, 8).map((term) => termText(term, names));
    if (outside.length !== 1)
      reject(`needs one border term outside the order ideal, but has ${listed.join(', ') || 'none'}`);
    const key = exponentKey(outside[0]);
    if (!onBorder.has(key)) reject(`holds ${listed[0]}, which is neither in the order ideal nor on its border`);
    if (met.has(key)) reject(`is the second for the border term ${listed[0]}`);
    met.add(key);
    return monic({ borderTerm: outside[0], polynomial }) ?? reject(`has a vanishing coefficient of ${listed[0]}`);
  });
  const unmet = border.find((term) => !met.has(exponentKey(term)));
  if (unmet) refuseModel('relations', `The border term ${termText(unmet, names)} has no relation.`);
  return { ideal, relations };
}

export const borderBasis = defineKind({
  kind: 'border-basis',
  title: 'Border basis',
  description: 'Polynomial relations that nearly vanish at a few points',
  group: 'special',
  fields: {
    variables: z.array(z.string().min(1).max(200)).min(1).max(200).meta({ label: 'Variables', help: 'Their names.' }),
    orderIdeal: denseMatrix().meta({
      label: 'Order ideal',
      help: 'A row of exponents for each term, with every divisor of a term among them. There are as many points as terms.',
    }),
    relations: z.array(givenPolynomial()).min(1).meta({
      label: 'Relations',
      help: 'One for each border term: a variable times a term of the order ideal that is not in it.',
    }),
    units: z
      .array(z.string().max(200))
      .optional()
      .meta({ label: 'Units', help: 'One for each variable.', advanced: true }),
    center: complexList()
      .optional()
      .meta({ label: 'Centres', help: 'If the variables are scaled as (x - centre) / width.', advanced: true }),
    width: vector().optional().meta({ label: 'Widths', help: 'One for each variable.', advanced: true }),
    samples: anyDenseMatrix()
      .optional()
      .meta({ label: 'Samples', help: 'Rows of data to draw behind the points, scaled likewise.', advanced: true }),
  },
  template: {
    variables: ['x', 'y'],
    orderIdeal: [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 1],
    ],
    relations: ['y^2 - 1.01*y', 'x^2 - x + 0.01*y', 'x*y^2 - x*y', 'x^2*y - x*y + 0.02'],
  },
  validate(model) {
    const { variables, samples } = model;
    requireDistinct('variables', variables);
    for (const field of ['units', 'center', 'width'] as const)
      if (model[field] && model[field].length !== variables.length)
        refuseModel(field, `${field} needs an entry for each of the ${variables.length} variables.`);
    requireSize('samples', samples, { cols: variables.length }, 'to have a column for each of the variables');
    readPrebasis(model);
    const names = formulaNames(variables);
    const relations = model.relations.map((given) =>
      typeof given === 'string' ? given : editablePolynomial(readPolynomial(given, names, 'model.relations'), names),
    );
    return { ...model, relations };
  },
  summarize: ({ variables, orderIdeal, relations }) =>
    `${counted(relations.length, 'relation')} in ${counted(variables.length, 'variable')}, for ${counted(orderIdeal.rows, 'point')}`,
});

export type BorderBasisModel = ModelOf<typeof borderBasis>;
