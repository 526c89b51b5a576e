import { counted } from '../base/format';
import { realMatrix } from '../values/schemas';
import { defineKind, requireSize, requireSquare, type ModelOf } from './kind';
import { coordinateLabels, geometry, signalLabels, summarizeSignals, validateLabels } from './labels';
import { asOutputMatrix } from './state-space';

export const secondOrder = defineKind({
  kind: 'second-order',
  title: 'Mass, damping and stiffness',
  description: "M q'' + C q' + K q = B u, y = Cp q + Cv q'",
  fields: {
    M: realMatrix().meta({ label: 'M', help: 'The mass matrix.' }),
    K: realMatrix().meta({ label: 'K', help: 'The stiffness matrix.' }),
    C: realMatrix().optional().meta({ label: 'C', help: 'The damping matrix, with any gyroscopic part.' }),
    B: realMatrix().optional().meta({ label: 'B', help: 'Where the forces act, coordinates × inputs.' }),
    Cp: realMatrix().optional().meta({ label: 'Cp', help: 'Measured displacements, outputs × coordinates.' }),
    Cv: realMatrix().optional().meta({ label: 'Cv', help: 'Measured velocities, outputs × coordinates.' }),
    ...signalLabels,
    ...coordinateLabels,
    geometry,
  },
  template: {
    M: [
      [1, 0],
      [0, 1],
    ],
    K: [
      [200, -100],
      [-100, 100],
    ],
    C: [
      [0.4, -0.2],
      [-0.2, 0.2],
    ],
    B: [[0], [1]],
    Cp: [[0, 1]],
  },
  validate(given) {
    const { M, K, C, B } = given;
    requireSquare('M', M);
    const n = M.rows;
    const Cp = asOutputMatrix(given.Cp, n);
    const Cv = asOutputMatrix(given.Cv, n);
    requireSize('K', K, M, 'to match M');
    requireSize('C', C, M, 'to match M');
    requireSize('B', B, { rows: n }, 'to have a row for each coordinate of M');
    requireSize('Cp', Cp, { cols: n }, 'to have a column for each coordinate of M');
    requireSize(
      'Cv',
      Cv,
      { rows: Cp?.rows, cols: n },
      Cp ? 'to match Cp' : 'to have a column for each coordinate of M',
    );
    validateLabels(given, { input: B?.cols, output: (Cp ?? Cv)?.rows, coordinate: n });
    return { ...given, Cp, Cv };
  },
  summarize: ({ M, B, Cp, Cv }) =>
    `${counted(M.rows, 'coordinate')}, ${summarizeSignals(B?.cols ?? 0, (Cp ?? Cv)?.rows ?? 0)}`,
});

export type SecondOrderModel = ModelOf<typeof secondOrder>;
