/** Which coordinate of a model each sensor of a test reads. */
import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { entry, matrixOf } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { stateName } from '../../../models/labels';
import type { ModalDataModel } from '../../../models/modal-data';
import type { SecondOrderModel } from '../../../models/second-order';
import { findCoordinate } from '../structure';

/** A refusal quotes so many of the test's sensors. */
const MAX_QUOTED = 6;

/** A sensor as the user lists it. Both places are given by name, or by number from 1. */
export interface ListedSensor {
  sensor: string;
  coordinate: string;
  factor: number;
}

export interface Sensor {
  name: string;
  /** In the test's shapes. */
  row: number;
  coordinate: number;
  /** The reading for a unit motion of the coordinate. */
  factor: number;
}

export interface SensorMap {
  sensors: Sensor[];
  matched: 'as given' | 'by name' | 'in order';
  warnings: string[];
}

const firstNames = (names: string[]): string => names.slice(0, MAX_QUOTED).join(', ');

function matchAsGiven(model: SecondOrderModel, names: string[], listed: readonly ListedSensor[]): SensorMap {
  const sensors = listed.map(({ sensor, coordinate, factor }, k): Sensor => {
    const option = `sensors.${k}`;
    const named = names.indexOf(sensor.trim());
    const row = named >= 0 ? named : Number(sensor) - 1;
    if (names[row] === undefined) {
      refuseOption(`${option}.sensor`, `The test has no sensor "${sensor}". Its first are ${firstNames(names)}.`);
    }
    if (factor === 0) refuseOption(`${option}.factor`, 'A factor of 0 reads nothing. Remove the sensor instead.');
    return {
      name: names[row],
      row,
      coordinate: findCoordinate(model, coordinate, `${option}.coordinate`),
      factor,
    };
  });
  const repeated = sensors.find(({ row }, k) => sensors.findIndex((other) => other.row === row) < k);
  if (repeated) refuseOption('sensors', `The sensor ${repeated.name} is listed twice.`);
  return { sensors, matched: 'as given', warnings: [] };
}

/** Undefined if no sensor has the name of a coordinate. */
function matchByName(model: SecondOrderModel, names: string[], measuredRows: number[]): SensorMap | undefined {
  const coordinates = new Map(indices(model.M.rows).map((i) => [stateName(model, i), i]));
  const sensors: Sensor[] = [];
  const unknown: string[] = [];
  for (const row of measuredRows) {
    const name = names[row];
    const coordinate = coordinates.get(name);
    if (coordinate === undefined) unknown.push(name);
    else sensors.push({ name, row, coordinate, factor: 1 });
  }
  if (sensors.length === 0) return undefined;
  const warning = `Left out ${counted(unknown.length, 'sensor')} with no coordinate of that name, such as ${unknown[0]}.`;
  return { sensors, matched: 'by name', warnings: unknown.length > 0 ? [warning] : [] };
}

function matchInOrder(model: SecondOrderModel, names: string[], measuredRows: number[]): SensorMap {
  const n = model.M.rows;
  const rows = names.length === n ? indices(n) : measuredRows;
  if (rows.length !== n) {
    refuseOption(
      'sensors',
      `No sensor (${firstNames(names)}) is named as a coordinate of the model, and there are ${rows.length} ` +
        `for ${n} coordinates. List where each sensor sits.`,
    );
  }
  const sensors = rows.map((row, coordinate) => ({ name: names[row], row, coordinate, factor: 1 }));
  return { sensors, matched: 'in order', warnings: [] };
}

/** As they are listed; or else by name; or else in order, if there are as many as coordinates. */
export function mapSensors(model: SecondOrderModel, test: ModalDataModel, listed?: readonly ListedSensor[]): SensorMap {
  const names = indices(test.shapes.rows).map((row) => stateName(test, row));
  if (listed?.length) return matchAsGiven(model, names, listed);
  // Test files fill the directions that were not measured with zeros.
  const amplitudes = complexMatrix.columnNorms(complexMatrix.transpose(test.shapes));
  const measuredRows = indices(names.length).filter((row) => amplitudes[row] > 0);
  const byName = test.coordinateNames && matchByName(model, names, measuredRows);
  return byName ?? matchInOrder(model, names, measuredRows);
}

/** What the sensors read of each column of a model's shapes. */
export function atSensors(sensors: readonly Sensor[], shapes: Matrix): Matrix {
  return matrixOf(sensors.length, shapes.cols, (i, j) => sensors[i].factor * entry(shapes, sensors[i].coordinate, j));
}
