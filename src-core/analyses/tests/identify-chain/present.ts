import { counted, formatFrequency, formatNumber } from '../../../base/format';
import type { Figure, Plot, Series, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { MatrixFamily } from '../../../linalg/sparse/factor';
import { diagonalMatrix } from '../../../linalg/sparse/matrix';
import type { RealMatrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { DAMPING, elementsOf, STIFFNESS, type Modes } from '../../../methods/identification/chain/equations';
import { stateName } from '../../../models/labels';
import type { ModalDataModel } from '../../../models/modal-data';
import type { DetailedResult } from '../../analysis';
import { convergenceFigure } from '../../shared/convergence';
import { sideBySideShapes } from '../shared/identification/shapes';

export interface ChainFields {
  method: string;
  C: RealMatrix;
  K: RealMatrix;
  dampers: Float64Array;
  springs: Float64Array;
  groundDampers: Float64Array;
  groundSprings: Float64Array;
  residual: number;
  physical: boolean;
  unique?: boolean;
  condition?: number;
  residualBound?: number;
  distance?: number;
  iterations?: number;
  history?: number[];
}

type Details = { modes: Modes; y: Float64Array; prior?: Float64Array };
export type ChainResult = DetailedResult<ChainFields, Details>;

function elementFigure({ y, prior }: Details, part: number, title: string): Plot {
  const series = (where: 'links' | 'grounds'): Series[] =>
    [y, ...(prior ? [prior] : [])].map((chain, isPrior) => {
      const values = elementsOf(chain, part)[where];
      const x = values.map((_, i) => i + (where === 'links' ? 1.5 : 1));
      return { name: isPrior ? 'Prior' : 'Identified', x, y: values, style: isPrior ? 'circles' : 'points' };
    });
  return {
    type: 'plot',
    id: title.toLowerCase(),
    title,
    x: { label: 'Mass', integer: true },
    panels: [
      { y: { label: 'Between masses' }, series: series('links') },
      { y: { label: 'To the ground' }, series: series('grounds') },
    ],
  };
}

/** The chain's own shape nearest each measured eigenvalue, by inverse iteration from the measured shape. */
function shapeFigure({ C, K }: ChainFields, { values, shapes, masses }: Modes, model: ModalDataModel): Figure {
  const family = new MatrixFamily([diagonalMatrix(masses), C, K]);
  const modes = values.map((value, j) => {
    const lambda = complex.scale(value, 1 + 1e-9);
    const factors = family.complexLU([complex.multiply(lambda, lambda), lambda, complex.of(1)]);
    const measured = complexMatrix.column(shapes, j);
    let fitted = measured;
    for (let step = 0; step < 8 && !factors.singular; step++) {
      const force = complexMatrix.matrixOf(masses.length, 1, (i) =>
        complex.scale(complexMatrix.entry(fitted, i, 0), masses[i]),
      );
      fitted = complexMatrix.normalizeColumns(factors.solve(force));
    }
    factors.release();
    return {
      label: `Mode at ${formatFrequency(complex.abs(value))}`,
      shapes: sideBySideShapes(['Fitted', fitted], ['Measured', measured]),
    };
  });
  const { coordinateNames, geometry } = model;
  return { type: 'shapes', id: 'shapes', title: 'Measured and fitted shapes', coordinateNames, geometry, modes };
}

export function presentChain({ fields, details }: ChainResult, model: ModalDataModel): View {
  const { modes } = details;
  const chain = `${fields.physical ? 'physical chain' : 'chain with negative elements,'} of ${counted(modes.masses.length, 'mass', 'masses')}`;
  return {
    summary:
      fields.distance === 0
        ? 'The prior fits the modes within the noise already, so it is unchanged.'
        : `A ${chain} fits ${counted(modes.values.length, 'mode')} with a residual of ${formatNumber(fields.residual, 3)}.`,
    values: [
      { label: 'Method', value: fields.method },
      { label: 'Residual', value: fields.residual },
      { label: 'Residual bound', value: fields.residualBound },
      { label: 'Distance from the prior', value: fields.distance },
      { label: 'Condition number', value: fields.condition },
    ].flatMap(({ label, value }) => (value === undefined ? [] : [{ label, value }])),
    figures: [
      elementFigure(details, STIFFNESS, 'Springs'),
      elementFigure(details, DAMPING, 'Dampers'),
      shapeFigure(fields, modes, model),
      ...(fields.iterations ? [convergenceFigure('Optimality error', fields.history!, { first: 0 })] : []),
    ],
    tables: [
      {
        id: 'elements',
        title: 'Elements',
        columns: [
          'Mass',
          'Spring to the next',
          'Damper to the next',
          'Spring to the ground',
          'Damper to the ground',
        ].map((label) => ({ label })),
        rows: indices(modes.masses.length).map((i) => [
          stateName(model, i),
          fields.springs[i] ?? null,
          fields.dampers[i] ?? null,
          fields.groundSprings[i],
          fields.groundDampers[i],
        ]),
      },
    ],
  };
}
