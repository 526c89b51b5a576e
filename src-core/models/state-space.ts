import { counted } from '../base/format';
import { zeros } from '../linalg/matrix';
import { transposed } from '../linalg/operations';
import type { RealMatrix } from '../linalg/types';
import { realMatrix } from '../values/schemas';
import { defineKind, requireSize, requireSquare, type ModelOf } from './kind';
import { coordinateLabels, sampleTime, signalLabels, summarizeSignals, validateLabels } from './labels';

/** A flat list reads as one column, but as an output matrix it can only mean one row. JSON's [] has no width at all. */
export function asOutputMatrix(C: RealMatrix | undefined, states: number): RealMatrix | undefined {
  if (C?.rows === 0) return zeros(0, states);
  return C?.cols === 1 && C.rows === states ? transposed(C) : C;
}

export const stateSpace = defineKind({
  kind: 'state-space',
  title: 'State space',
  description: "E x' = A x + B u, y = C x + D u",
  group: 'matrices',
  fields: {
    A: realMatrix().meta({ label: 'A', help: 'The state matrix, states × states.' }),
    B: realMatrix().optional().meta({ label: 'B', help: 'The input matrix, states × inputs.' }),
    C: realMatrix().optional().meta({ label: 'C', help: 'The output matrix, outputs × states.' }),
    D: realMatrix().optional().meta({ label: 'D', help: 'Feedthrough, outputs × inputs; zero if empty.' }),
    E: realMatrix().optional().meta({ label: 'E', help: 'The descriptor matrix; the identity if empty.' }),
    dt: sampleTime,
    ...signalLabels,
    ...coordinateLabels,
  },
  template: {
    A: [
      [0, 1],
      [-4, -0.4],
    ],
    B: [[0], [1]],
    C: [[1, 0]],
  },
  validate(given) {
    const { A, E } = given;
    requireSquare('A', A);
    const n = A.rows;
    const D = given.D?.rows === 0 ? undefined : given.D;
    const B = n === 0 && !given.B?.rows ? zeros(0, D?.cols ?? 0) : given.B;
    const C = n === 0 && !given.C?.rows ? zeros(D?.rows ?? 0, 0) : asOutputMatrix(given.C, n);
    const inputs = B?.cols ?? 0;
    const outputs = C?.rows ?? 0;
    requireSize('E', E, A, 'to match A');
    requireSize('B', B, { rows: n }, 'to have a row for each state of A');
    requireSize('C', C, { cols: n }, 'to have a column for each state of A');
    // As in MATLAB, a lone 0 stands for no feedthrough.
    const isLoneZero = D?.rows === 1 && D.cols === 1 && 'data' in D && D.data[0] === 0;
    if (!isLoneZero)
      requireSize('D', D, { rows: outputs, cols: inputs }, 'to match the rows of C and the columns of B');
    validateLabels(given, { input: inputs, output: outputs, coordinate: n });
    return { ...given, B, C, D: isLoneZero ? zeros(outputs, inputs) : D };
  },
  summarize: ({ A, B, C, dt }) => `${counted(A.rows, 'state')}, ${summarizeSignals(B?.cols ?? 0, C?.rows ?? 0, dt)}`,
  importRoles: {
    required: ['A'],
    optional: ['B', 'C', 'D', 'E', 'dt'],
    guessOrder: 1,
    overCoordinates: { A: 'both', E: 'both', B: 'rows', C: 'columns' },
    signals: { input: 'B', outputs: [{ role: 'C' }], feedthrough: 'D' },
  },
});

export type StateSpaceModel = ModelOf<typeof stateSpace>;
