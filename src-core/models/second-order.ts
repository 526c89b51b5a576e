import { counted } from '../base/format';
import { combination } from '../linalg/operations';
import * as sparse from '../linalg/sparse/matrix';
import { isSparse, type RealMatrix } from '../linalg/types';
import { realMatrix } from '../values/schemas';
import { geometry } from './geometry';
import { defineKind, requireSize, requireSquare, type Fields } from './kind';
import { coordinateLabels, signalLabels, signalLabelsOf, summarizeSignals, validateLabels } from './labels';
import { secondOrderRoles } from './second-order-roles';
import { asOutputMatrix, type StateSpaceModel } from './state-space';

const fields = {
  M: realMatrix().meta({ label: 'M', help: 'The mass matrix.' }),
  K: realMatrix().meta({ label: 'K', help: 'The stiffness matrix.' }),
  C: realMatrix().optional().meta({ label: 'C', help: 'The damping matrix, with any gyroscopic part.' }),
  B: realMatrix().optional().meta({ label: 'B', help: 'Where the forces act, coordinates × inputs.' }),
  Cp: realMatrix().optional().meta({ label: 'Cp', help: 'Measured displacements, outputs × coordinates.' }),
  Cv: realMatrix().optional().meta({ label: 'Cv', help: 'Measured velocities, outputs × coordinates.' }),
  ...signalLabels,
  ...coordinateLabels,
  geometry,
};

export type SecondOrderModel = { kind: 'second-order' } & Fields<typeof fields>;

/** The states are q and then q', with E = diag(I, M). What is sparse stays sparse, and nothing is inverted. */
function toStateSpace(model: SecondOrderModel): StateSpaceModel {
  const { M, K, C, B, Cp, Cv, coordinateNames: names } = model;
  const n = M.rows;
  const join = (grid: (RealMatrix | null)[][]): RealMatrix => {
    const whole = sparse.fromBlocks(grid);
    return isSparse(M) || isSparse(K) ? whole : sparse.toDense(whole);
  };
  const negated = (A: RealMatrix | undefined): RealMatrix => (A ? combination([-1, A]) : sparse.empty(n));
  const outputs = (Cp ?? Cv)?.rows;
  return {
    kind: 'state-space',
    A: join([
      [null, sparse.identity(n)],
      [negated(K), negated(C)],
    ]),
    E: join([
      [sparse.identity(n), null],
      [null, M],
    ]),
    B: B && join([[sparse.empty(n, B.cols)], [B]]),
    C: outputs === undefined ? undefined : join([[Cp ?? sparse.empty(outputs, n), Cv ?? sparse.empty(outputs, n)]]),
    ...signalLabelsOf(model),
    coordinateNames: names && [...names, ...names.map((name) => `${name} rate`)],
  };
}

export const secondOrder = defineKind({
  kind: 'second-order',
  title: 'Mass, damping and stiffness',
  description: "M q'' + C q' + K q = B u, y = Cp q + Cv q'",
  group: 'matrices',
  fields,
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
  conversions: [{ to: 'state-space', carries: ['M', 'K', 'C', 'B', 'Cp', 'Cv'], convert: toStateSpace }],
  countCoordinates: ({ M }) => M.rows,
  importRoles: secondOrderRoles,
});
