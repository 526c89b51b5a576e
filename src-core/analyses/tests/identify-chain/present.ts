import { counted, formatFrequency, formatNumber } from '../../../base/format';
import type { Figure, Plot, Series, Shapes, Table, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { chainModesOf } from '../../../methods/identification/chain/equations';
import { fittedShapes } from '../../../methods/identification/chain/fitted-shapes';
import {
  DAMPING,
  elementsOf,
  STIFFNESS,
  type ChainPart,
  type Elements,
} from '../../../methods/identification/chain/slots';
import { stateName } from '../../../models/labels';
import type { ModalDataModel } from '../../../models/modal-data';
import type { DetailedResult } from '../../analysis';
import { convergenceFigure } from '../../shared/convergence';
import { shapePair } from '../shared/shape-pair';
import type { ChainFields } from './results';

/** The identified chain and the prior, in slots. */
interface ChainDetails {
  y: Float64Array;
  prior?: Float64Array;
}

export type ChainResult = DetailedResult<ChainFields, ChainDetails>;

/**
 * Where the first element of each kind is drawn: the masses count from 1, and a link lies between
 * two.
 */
const FIRST_POSITION = { links: 1.5, grounds: 1 };

function elementFigure({ y, prior }: ChainDetails, part: ChainPart, title: string): Plot {
  function seriesOf(kind: keyof Elements): Series[] {
    const values = elementsOf(y, part)[kind];
    const x = values.map((_, i) => i + FIRST_POSITION[kind]);
    const identified: Series = { name: 'Identified', x, y: values, style: 'points' };
    if (!prior) return [identified];
    return [identified, { name: 'Prior', x, y: elementsOf(prior, part)[kind], style: 'circles' }];
  }

  return {
    type: 'plot',
    id: title.toLowerCase(),
    title,
    x: { label: 'Mass', integer: true },
    panels: [
      { y: { label: 'Between masses' }, series: seriesOf('links') },
      { y: { label: 'To the ground' }, series: seriesOf('grounds') },
    ],
  };
}

function shapeFigure({ C, K }: ChainFields, test: ModalDataModel): Shapes {
  const measured = chainModesOf(test);
  const modes = fittedShapes(C, K, measured).map((fitted, j) => ({
    label: `Mode at ${formatFrequency(complex.abs(measured.eigenvalues[j]))}`,
    shapes: shapePair(
      { name: 'Fitted', shape: fitted },
      { name: 'Measured', shape: complexMatrix.column(measured.shapes, j) },
    ),
  }));
  const { coordinateNames, geometry } = test;
  return {
    type: 'shapes',
    id: 'shapes',
    title: 'Measured and fitted shapes',
    coordinateNames,
    geometry,
    modes,
  };
}

function elementTable({ springs, dampers, groundSprings, groundDampers }: ChainFields, test: ModalDataModel): Table {
  const labels = ['Mass', 'Spring to the next', 'Damper to the next', 'Spring to the ground', 'Damper to the ground'];
  return {
    id: 'elements',
    title: 'Elements',
    columns: labels.map((label) => ({ label })),
    rows: Array.from(groundSprings, (groundSpring, i) => [
      stateName(test, i),
      springs[i] ?? null,
      dampers[i] ?? null,
      groundSpring,
      groundDampers[i],
    ]),
  };
}

function summaryOf({ distance, physical, residual }: ChainFields, test: ModalDataModel): string {
  if (distance === 0) return 'The prior fits the modes within the noise already, so it is unchanged.';
  const { masses, eigenvalues } = chainModesOf(test);
  const chain = physical ? 'physical chain' : 'chain with negative elements,';
  return (
    `A ${chain} of ${counted(masses.length, 'mass', 'masses')} fits ${counted(eigenvalues.length, 'mode')} ` +
    `with a residual of ${formatNumber(residual, 3)}.`
  );
}

export function presentChain({ fields, details }: ChainResult, test: ModalDataModel): View {
  const values = [
    { label: 'Method', value: fields.method },
    { label: 'Residual', value: fields.residual },
    { label: 'Residual bound', value: fields.residualBound },
    { label: 'Distance from the prior', value: fields.distance },
    { label: 'Condition number', value: fields.condition },
  ];
  const figures: Figure[] = [
    elementFigure(details, STIFFNESS, 'Springs'),
    elementFigure(details, DAMPING, 'Dampers'),
    shapeFigure(fields, test),
  ];
  const { history = [] } = fields;
  if (history.length > 1) figures.push(convergenceFigure('Optimality error', history, { first: 0 }));
  return {
    summary: summaryOf(fields, test),
    values: values.flatMap(({ label, value }) => (value === undefined ? [] : { label, value })),
    figures,
    tables: [elementTable(fields, test)],
  };
}
