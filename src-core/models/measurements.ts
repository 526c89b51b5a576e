import * as z from 'zod';
import { refuseModel } from '../base/errors';
import { counted } from '../base/format';
import { toAnyDense } from '../linalg/sparse/matrix';
import { readMatrix } from '../values/read-matrix';
import { valueSchema } from '../values/schemas';
import { defineKind, requireDistinct, requireSize, type ModelOf } from './kind';

export const measurements = defineKind({
  kind: 'measurements',
  title: 'Table of measurements',
  description: 'A column for each quantity, a row for each sample',
  group: 'measured',
  fields: {
    variables: z.array(z.string().min(1).max(200)).min(1).meta({ label: 'Columns', help: 'A name for each column.' }),
    points: valueSchema('matrix', (value) => toAnyDense(readMatrix(value, false))).meta({
      label: 'Samples',
      help: 'A row for each sample. Analyses leave out a row with an entry that is not finite, and list it.',
    }),
    units: z.array(z.string().max(200)).optional().meta({ label: 'Units', help: 'One for each column.' }),
  },
  template: {
    variables: ['flow', 'head'],
    units: ['l/s', 'm'],
    points: [
      [0, 50],
      [10, 49],
      [20, 46],
      [30, 41],
      [40, 34],
    ],
  },
  validate({ variables, points, units }) {
    requireDistinct('variables', variables);
    if (points.rows === 0) refuseModel('points', 'points needs at least one row.');
    requireSize('points', points, { cols: variables.length }, 'to have a column for each of the variables');
    if (units && units.length !== variables.length)
      refuseModel('units', `units has ${units.length} entries, but there are ${counted(variables.length, 'column')}.`);
  },
  summarize: ({ points }) => `${counted(points.rows, 'row')}, ${counted(points.cols, 'column')}`,
  importRoles: {
    required: ['points'],
    optional: [],
    furtherFields({ points }, readyModels) {
      const { matrix, columnLabels } = points!;
      const numbered = Array.from({ length: matrix.cols }, (_, j) => `x${j + 1}`);
      return readyModels.find((model) => model.points === matrix) ?? { variables: columnLabels ?? numbered };
    },
  },
});

export type MeasurementsModel = ModelOf<typeof measurements>;
