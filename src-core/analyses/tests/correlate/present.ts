import { counted, formatNumber } from '../../../base/format';
import type { HeatMap, Shapes, Table, View } from '../../../figures/view';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { entry, toRows } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { indices, maxAbs, maximum, minimum } from '../../../linalg/vector';
import type { Correlation } from '../../../methods/identification/correlation/correlation';
import { atSensors } from '../../../methods/identification/correlation/sensors';
import type { ModalDataModel } from '../../../models/modal-data';
import type { DetailedResult } from '../../analysis';
import { sideBySideShapes } from '../shared/identification/shapes';

export interface CorrelationFields {
  /** Test modes × model modes. */
  mac: Matrix;
  testFrequencies: Float64Array;
  modelFrequencies: Float64Array;
  /** At all coordinates, and at unit modal mass. */
  modelShapes: Matrix;
  /** These five have an entry for each pair. `modes` and `frequencies` are what updating takes. */
  testModes: number[];
  modes: number[];
  frequencies: number[];
  frequencyErrors: number[];
  pairedMac: number[];
  sensors: { sensor: string; coordinate: string; factor: number }[];
}

export type CorrelationResult = DetailedResult<CorrelationFields, { correlation: Correlation; test: ModalDataModel }>;

const numbered = (count: number): string[] => indices(count).map((k) => String(k + 1));

function shapeFigure({ pairs, sensors, modelShapes, testShapes }: Correlation, { geometry }: ModalDataModel): Shapes {
  const predicted = complexMatrix.from(atSensors(sensors, modelShapes));
  return {
    type: 'shapes',
    id: 'shapes',
    title: 'Shapes at the sensors',
    coordinateNames: sensors.map(({ name }) => name),
    geometry: geometry && { ...geometry, coordinates: sensors.map(({ row }) => geometry.coordinates[row]) },
    modes: pairs.map(({ test, model }) => ({
      label: `Test ${test + 1}, model ${model + 1}`,
      shapes: sideBySideShapes(
        ['Model', complexMatrix.column(predicted, model)],
        ['Test', complexMatrix.column(testShapes, test)],
      ),
    })),
  };
}

function macFigure(mac: Matrix, rows: string): HeatMap {
  return {
    type: 'heat-map',
    id: 'mac',
    title: 'Modal assurance criterion',
    caption: 'Near 1, two shapes look alike at the sensors.',
    x: { label: 'Model mode', categories: numbered(mac.cols) },
    y: { label: rows, categories: numbered(mac.rows) },
    value: { label: 'MAC', min: 0, max: 1 },
    cells: toRows(mac),
  };
}

function sensorTable({ sensors }: CorrelationFields): Table {
  return {
    id: 'sensors',
    title: 'Sensors',
    columns: ['Sensor', 'Coordinate', 'Factor'].map((label) => ({ label })),
    rows: sensors.map(({ sensor, coordinate, factor }) => [sensor, coordinate, factor]),
  };
}

/** Without a test: the model's lowest flexible modes against all of its modes, as the sensors see them. */
export function presentSensorTrial({ fields }: CorrelationResult): View {
  const { mac, modelFrequencies, sensors } = fields;
  const rigid = modelFrequencies.filter((omega) => omega === 0).length;
  const others = indices(mac.rows).flatMap((i) =>
    indices(mac.cols).flatMap((j) => (j === rigid + i ? [] : [entry(mac, i, j)])),
  );
  const likeness =
    others.length > 0
      ? ` At ${counted(sensors.length, 'sensor')}, two different modes of the model have a MAC of up to ${maximum(others).toFixed(3)}.`
      : '';
  return {
    summary: `Nothing was measured, so nothing is correlated.${likeness}`,
    values: [{ label: 'Sensors', value: String(sensors.length) }],
    figures: [macFigure(mac, 'Flexible mode of the model')],
    tables: [sensorTable(fields)],
  };
}

export function presentCorrelation({ fields, details }: CorrelationResult): View {
  const { correlation, test } = details;
  const { pairs, mac, testFrequencies, modelFrequencies, matched } = correlation;
  const errors = fields.frequencyErrors.map((error) => 100 * error);
  const view: View = {
    summary: `None of the ${counted(mac.rows, 'measured mode')} has a partner in the model.`,
    values: [{ label: 'Sensors', value: `${fields.sensors.length}, matched ${matched}` }],
    figures: [macFigure(mac, 'Test mode')],
    tables: [sensorTable(fields)],
  };
  if (pairs.length === 0) return view;
  view.summary =
    `${pairs.length} of ${counted(mac.rows, 'mode')} paired, with a MAC of at least ${minimum(fields.pairedMac).toFixed(3)}; ` +
    `the model's frequencies are off by up to ${formatNumber(maxAbs(errors), 3)} %.`;
  view.figures.push(
    {
      type: 'plot',
      id: 'frequency-errors',
      title: 'Frequency errors',
      caption: 'Above zero, the model is too stiff or too light.',
      x: { label: 'Test mode', categories: pairs.map((pair) => String(pair.test + 1)) },
      panels: [
        {
          y: { label: 'Error', unit: '%' },
          series: [{ name: 'Error', x: indices(pairs.length), y: errors, style: 'bars' }],
        },
      ],
    },
    shapeFigure(correlation, test),
  );
  view.tables.unshift({
    id: 'pairs',
    title: 'Pairs',
    selects: 'shapes',
    columns: [
      { label: 'Test mode' },
      { label: 'Model mode' },
      { label: 'Measured', unit: 'rad/s' },
      { label: 'Model', unit: 'rad/s' },
      { label: 'Error', unit: '%' },
      { label: 'MAC' },
    ],
    rows: pairs.map((pair, k) => [
      pair.test + 1,
      pair.model + 1,
      testFrequencies[pair.test],
      modelFrequencies[pair.model],
      errors[k],
      pair.mac,
    ]),
  });
  return view;
}
