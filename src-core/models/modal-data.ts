import * as z from 'zod';
import { refuseModel } from '../base/errors';
import { counted } from '../base/format';
import { anyDenseMatrix, poleList, vector } from '../values/schemas';
import { geometry } from './geometry';
import { defineKind, requireSize, type ModelOf } from './kind';
import { coordinateLabels, validateLabels } from './labels';

export const modalData = defineKind({
  kind: 'modal-data',
  title: 'Measured modes',
  description: 'Eigenvalues and mode shapes from a test',
  group: 'measured',
  fields: {
    eigenvalues: poleList().meta({ label: 'Eigenvalues', help: 'One for each mode: -ζω + iω√(1 - ζ²), in rad/s.' }),
    shapes: anyDenseMatrix().meta({ label: 'Shapes', help: 'A column for each mode, a row for each coordinate.' }),
    masses: vector().optional().meta({ label: 'Masses', help: 'One for each coordinate of a chain; 1 if empty.' }),
    modelModes: z.array(z.number().int().nonnegative()).optional().meta({
      label: 'Paired with',
      help: "For each mode, the place of its partner among a model's modes, from 0. Correlation fills this in.",
      advanced: true,
    }),
    ...coordinateLabels,
    geometry,
  },
  template: {
    eigenvalues: { re: [-0.04, -0.26], im: [6.18, 16.18] },
    shapes: [
      [0.618, 1],
      [1, -0.618],
    ],
  },
  validate(model) {
    const { eigenvalues, shapes, masses } = model;
    if (eigenvalues.length === 0) refuseModel('eigenvalues', 'eigenvalues needs at least one mode.');
    requireSize('shapes', shapes, { cols: eigenvalues.length }, 'to have a column for each of the eigenvalues');
    if (masses && masses.length !== shapes.rows)
      refuseModel('masses', `masses has the wrong size: ${masses.length} entries, for ${shapes.rows} rows of shapes.`);
    if (model.modelModes && model.modelModes.length !== eigenvalues.length)
      refuseModel('modelModes', 'modelModes needs an entry for each of the eigenvalues.');
    const faulty = masses?.findIndex((mass) => mass <= 0) ?? -1;
    if (faulty >= 0) refuseModel('masses', `masses must be positive, but entry ${faulty + 1} is ${masses![faulty]}.`);
    validateLabels(model, { coordinate: shapes.rows });
  },
  summarize: ({ shapes }) => `${counted(shapes.cols, 'mode')}, ${counted(shapes.rows, 'coordinate')}`,
  importRoles: {
    required: ['eigenvalues', 'shapes'],
    optional: ['masses'],
    guessOrder: 5,
    overCoordinates: { shapes: 'rows' },
  },
});

export type ModalDataModel = ModelOf<typeof modalData>;
