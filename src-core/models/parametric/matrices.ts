/** Second-order and state-space models in which any entry may be a formula, and a matrix a sum of scaled terms. */
import * as z from 'zod';
import { refuseModel } from '../../base/errors';
import { combination } from '../../linalg/operations';
import { sizeText, type RealMatrix } from '../../linalg/types';
import { realMatrix } from '../../values/schemas';
import { geometry } from '../geometry';
import { defineKind, type Fields } from '../kind';
import { coordinateLabels, sampleTime, signalLabels } from '../labels';
import { secondOrder, type SecondOrderModel } from '../second-order';
import { stateSpace, type StateSpaceModel } from '../state-space';
import { evaluateMatrix, formulaMatrix, type FormulaMatrix } from './formula-matrix';
import {
  evaluateField,
  formula,
  parameters,
  requireParameterNames,
  summarizeParameters,
  type Formula,
  type Parameters,
} from './parameters';

interface Term {
  to: string;
  factor: Formula;
  matrix: RealMatrix;
}

const terms = (names: [string, ...string[]]): z.ZodType<Term[]> =>
  z
    .array(
      z.strictObject({
        to: z.enum(names).meta({ label: 'Add to' }),
        factor: formula().meta({ label: 'Factor' }),
        matrix: realMatrix().meta({ label: 'Matrix' }),
      }),
    )
    .default([])
    .meta({
      label: 'Further terms',
      help: 'Each adds a formula times a fixed matrix, which may be a large sparse one of the project.',
      advanced: true,
    });

const entries = (label: string, help: string): z.ZodType<FormulaMatrix> => formulaMatrix().meta({ label, help });

/** The fields with the named matrices evaluated, and without those that only a parametric model has. */
function evaluated<Plain>(model: { parameters: Parameters; terms: Term[] }, names: readonly string[]): Plain {
  const { parameters: values, terms: added, ...rest } = model;
  const fields: Record<string, unknown> = rest;
  for (const name of names)
    if (fields[name]) fields[name] = evaluateMatrix(fields[name] as FormulaMatrix, values, name);
  added.forEach(({ to, factor, matrix }, k) => {
    const sum = fields[to] as RealMatrix | undefined;
    if (sum && sizeText(sum) !== sizeText(matrix))
      refuseModel(
        `terms.${k}.matrix`,
        `Term ${k + 1} has the wrong size: it is ${sizeText(matrix)}, but ${to} is ${sizeText(sum)}.`,
      );
    const scaled: [number, RealMatrix] = [evaluateField(factor, values, `terms.${k}.factor`), matrix];
    fields[to] = sum ? combination([1, sum], scaled) : combination(scaled);
  });
  return fields as Plain;
}

const STRUCTURE = ['M', 'K', 'C', 'B', 'Cp', 'Cv'] as const;

const structureFields = {
  parameters,
  M: entries('M', 'The mass matrix: a row to a line, with commas between the entries.'),
  K: entries('K', 'The stiffness matrix.'),
  C: entries('C', 'The damping matrix, with any gyroscopic part.').optional(),
  B: entries('B', 'Where the forces act, coordinates × inputs.').optional(),
  Cp: entries('Cp', 'Measured displacements, outputs × coordinates.').optional(),
  Cv: entries('Cv', 'Measured velocities, outputs × coordinates.').optional(),
  terms: terms([...STRUCTURE]),
  ...signalLabels,
  ...coordinateLabels,
  geometry,
};

function fromParametricStructure(model: Fields<typeof structureFields>): SecondOrderModel {
  const plain = evaluated<SecondOrderModel>(model, STRUCTURE);
  return { ...plain, ...secondOrder.validate(plain), kind: 'second-order' };
}

export const parametricStructure = defineKind({
  kind: 'parametric-second-order',
  title: 'Mass, damping and stiffness, with formulas',
  description: "M q'' + C q' + K q = B u, where any entry may be a formula in the parameters",
  group: 'built',
  fields: structureFields,
  template: {
    parameters: { speed: 100, J: 0.02, polar: 0.03, k: 5000 },
    M: [
      ['J', 0],
      [0, 'J'],
    ],
    K: [
      ['k', 0],
      [0, '1.2 * k'],
    ],
    C: [
      [0.1, 'polar * speed'],
      ['-polar * speed', 0.1],
    ],
    B: [[1], [0]],
    Cp: [[1, 0]],
  },
  validate(model) {
    requireParameterNames(model.parameters);
    fromParametricStructure(model);
  },
  summarize: (model) =>
    `${secondOrder.summarize(fromParametricStructure(model))}, ${summarizeParameters(model.parameters)}`,
  conversions: [
    { to: 'second-order', carries: ['parameters', 'terms', ...STRUCTURE], convert: fromParametricStructure },
  ],
});

const STATES = ['A', 'B', 'C', 'D', 'E'] as const;

const stateFields = {
  parameters,
  A: entries('A', 'The state matrix: a row to a line, with commas between the entries.'),
  B: entries('B', 'The input matrix, states × inputs.').optional(),
  C: entries('C', 'The output matrix, outputs × states.').optional(),
  D: entries('D', 'Feedthrough, outputs × inputs; zero if empty.').optional(),
  E: entries('E', 'The descriptor matrix; the identity if empty.').optional(),
  dt: sampleTime,
  terms: terms([...STATES]),
  ...signalLabels,
  ...coordinateLabels,
};

function fromParametricStates(model: Fields<typeof stateFields>): StateSpaceModel {
  const plain = evaluated<StateSpaceModel>(model, STATES);
  return { ...plain, ...stateSpace.validate(plain), kind: 'state-space' };
}

export const parametricStates = defineKind({
  kind: 'parametric-state-space',
  title: 'State space, with formulas',
  description: "E x' = A x + B u, y = C x + D u, where any entry may be a formula in the parameters",
  group: 'built',
  fields: stateFields,
  template: {
    parameters: { omega: 2, zeta: 0.1 },
    A: [
      [0, 1],
      ['-omega^2', '-2 * zeta * omega'],
    ],
    B: [[0], ['omega^2']],
    C: [[1, 0]],
  },
  validate(model) {
    requireParameterNames(model.parameters);
    fromParametricStates(model);
  },
  summarize: (model) =>
    `${stateSpace.summarize(fromParametricStates(model))}, ${summarizeParameters(model.parameters)}`,
  conversions: [
    { to: 'state-space', carries: ['parameters', 'terms', 'dt', ...STATES], convert: fromParametricStates },
  ],
});
