import { counted, formatNumber } from '../../../base/format';
import type { HeatMap, Plot, Shapes, Table, View } from '../../../figures/view';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { toRows } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { indices, maxAbs, maximum, minimum } from '../../../linalg/vector';
import type { Correlation } from '../../../methods/identification/correlation/correlation';
import { atSensors } from '../../../methods/identification/correlation/sensors';
import type { ModalDataModel } from '../../../models/modal-data';
import { shapePair } from '../shared/shape-pair';
import type { CorrelationFields } from './results';

const numberedFromOne = (modes: number[]): string[] => modes.map((k) => String(k + 1));

function shapeFigure({ pairs, sensors, modelShapes, testShapes }: Correlation, { geometry }: ModalDataModel): Shapes {
  const predicted = complexMatrix.from(atSensors(sensors, modelShapes));
  return {
    type: 'shapes',
    id: 'shapes',
    title: 'Shapes at the sensors',
    coordinateNames: sensors.map(({ name }) => name),
    geometry: geometry && {
      ...geometry,
      coordinates: sensors.map(({ row }) => geometry.coordinates[row]),
    },
    modes: pairs.map(({ testMode, modelMode }) => ({
      label: `Test ${testMode + 1}, model ${modelMode + 1}`,
      shapes: shapePair(
        { name: 'Model', shape: complexMatrix.column(predicted, modelMode) },
        { name: 'Test', shape: complexMatrix.column(testShapes, testMode) },
      ),
    })),
  };
}

function macFigure(mac: Matrix, rowLabel: string): HeatMap {
  return {
    type: 'heat-map',
    id: 'mac',
    title: 'Modal assurance criterion',
    caption: 'Near 1, two shapes look alike at the sensors.',
    x: { label: 'Model mode', categories: numberedFromOne(indices(mac.cols)) },
    y: { label: rowLabel, categories: numberedFromOne(indices(mac.rows)) },
    value: { label: 'MAC', min: 0, max: 1 },
    cells: toRows(mac),
  };
}

function errorFigure(testModes: number[], percentErrors: number[]): Plot {
  const x = indices(testModes.length);
  return {
    type: 'plot',
    id: 'frequency-errors',
    title: 'Frequency errors',
    caption: 'Above zero, the model is too stiff or too light.',
    x: { label: 'Test mode', categories: numberedFromOne(testModes) },
    panels: [
      {
        y: { label: 'Error', unit: '%' },
        series: [{ name: 'Error', x, y: percentErrors, style: 'bars' }],
      },
    ],
  };
}

function pairTable({ pairs, testFrequencies, modelFrequencies }: Correlation): Table {
  return {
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
    rows: pairs.map(({ testMode, modelMode, frequencyError, mac }) => [
      testMode + 1,
      modelMode + 1,
      testFrequencies[testMode],
      modelFrequencies[modelMode],
      100 * frequencyError,
      mac,
    ]),
  };
}

function sensorTable({ sensors }: CorrelationFields): Table {
  return {
    id: 'sensors',
    title: 'Sensors',
    columns: [{ label: 'Sensor' }, { label: 'Coordinate' }, { label: 'Factor' }],
    rows: sensors.map(({ sensor, coordinate, factor }) => [sensor, coordinate, factor]),
  };
}

/**
 * Without a test: the model's lowest flexible modes against all of its modes, as the sensors see
 * them.
 */
export function presentSensorTrial(fields: CorrelationFields): View {
  const { mac, modelFrequencies, sensors } = fields;
  const rigidCount = modelFrequencies.filter((omega) => omega === 0).length;
  const ofDifferentModes = toRows(mac).flatMap((row, i) => [...row].filter((_, j) => j !== rigidCount + i));
  let summary = 'Nothing was measured, so nothing is correlated.';
  if (ofDifferentModes.length > 0) {
    const highest = maximum(ofDifferentModes).toFixed(3);
    summary += ` At ${counted(sensors.length, 'sensor')}, two different modes of the model have a MAC of up to ${highest}.`;
  }
  return {
    summary,
    values: [{ label: 'Sensors', value: String(sensors.length) }],
    figures: [macFigure(mac, 'Flexible mode of the model')],
    tables: [sensorTable(fields)],
  };
}

export function presentCorrelation(fields: CorrelationFields, correlation: Correlation, test: ModalDataModel): View {
  const { mac, testModes, pairedMac } = fields;
  const values = [{ label: 'Sensors', value: `${fields.sensors.length}, matched ${correlation.matched}` }];
  const macMap = macFigure(mac, 'Test mode');
  if (testModes.length === 0) {
    const summary = `None of the ${counted(mac.rows, 'measured mode')} has a partner in the model.`;
    return { summary, values, figures: [macMap], tables: [sensorTable(fields)] };
  }
  const percentErrors = fields.frequencyErrors.map((error) => 100 * error);
  return {
    summary:
      `${testModes.length} of ${counted(mac.rows, 'mode')} paired, with a MAC of at least ${minimum(pairedMac).toFixed(3)}; ` +
      `the model's frequencies are off by up to ${formatNumber(maxAbs(percentErrors), 3)} %.`,
    values,
    figures: [macMap, errorFigure(testModes, percentErrors), shapeFigure(correlation, test)],
    tables: [pairTable(correlation), sensorTable(fields)],
  };
}
